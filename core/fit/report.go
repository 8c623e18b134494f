package fit

import (
	"fmt"
	"math"
	"strings"
)

// Report sets the figures of a network against those of the model fitted to it.
type Report struct {
	Target    Figures  `json:"target"`
	Achieved  Figures  `json:"achieved"`  // the mean over samples that the search did not see
	Deviation Figures  `json:"deviation"` // the standard deviation between those samples
	Samples   int      `json:"samples"`   // their number
	Warnings  []string `json:"warnings"`  // empty if the model reaches the network
}

var figureNames = [...]string{"n", "avg_degree", "degree_cv", "clustering"}

// tolerances returns how far each figure may be from the target in a good fit.
func tolerances(target Figures) vector {
	return vector{float64(0.03 * target.N), float64(0.03 * target.AvgDegree), float64(0.1 * target.DegreeCV), 0.02}
}

func newReport(target Figures, t trial) Report {
	mean, deviation := t.mean(), t.deviation()
	r := Report{Target: target, Achieved: mean.figures(), Deviation: deviation.figures(), Samples: len(t), Warnings: []string{}}
	for i, wanted := range target.vector() {
		// Two standard errors of the mean are no evidence of a miss.
		if math.Abs(mean[i]-wanted) > tolerances(target)[i]+2*deviation[i]/math.Sqrt(float64(len(t))) {
			r.warn(fmt.Sprintf("the model does not reach the network's %s of %s: its samples have %s",
				figureNames[i], number(wanted), number(mean[i])))
		}
	}
	if deviation[0] > 0.1*mean[0] {
		r.warn(fmt.Sprintf("the samples have no steady giant component: its size is %s, give or take %s",
			number(mean[0]), number(deviation[0])))
	}
	return r
}

func (r *Report) warn(warning string) { r.Warnings = append(r.Warnings, warning) }

// String returns a table of the figures, followed by the warnings.
func (r Report) String() string {
	const row = "%-17s %10s %10s %10s"
	lines := []string{fmt.Sprintf(row, "largest component", "target", "achieved", "deviation")}
	for i, name := range figureNames {
		lines = append(lines, fmt.Sprintf(row, name,
			number(r.Target.vector()[i]), number(r.Achieved.vector()[i]), number(r.Deviation.vector()[i])))
	}
	for _, warning := range r.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	return strings.Join(lines, "\n")
}

func number(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3f", x)
}
