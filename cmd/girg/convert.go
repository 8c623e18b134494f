package main

import (
	"context"

	"github.com/spf13/cobra"

	"girg/core/graph"
	"girg/internal/failure"
)

type convertOptions struct {
	output
	inputFormat                    string
	largestComponent, spatialOrder bool
}

func (a *app) convertCommand() *cobra.Command {
	var o convertOptions
	command := &cobra.Command{
		Use:   "convert INPUT [OUTPUT]",
		Short: "Write a graph file in another format",
		Long: `Write a graph file in another format, without loops, repeats and directions.

Most formats number the vertices and lose their labels; --vertices saves the table from one to the other.`,
		Example: `  girg convert wiki-Vote.txt wiki.metis --vertices wiki-ids.tsv
  girg convert contacts.csv contacts.graphml --largest-component
  girg convert g.npz --format mtx | head`,
		Args: arguments(1, 2),
		RunE: a.action(func(ctx context.Context, args []string) error { return a.convert(ctx, &o, args) }),
	}
	o.addFlags(command)
	inputFormatFlag(command, &o.inputFormat, "input-format")
	command.Flags().BoolVar(&o.largestComponent, "largest-component", false, "keep only the largest connected component")
	command.Flags().BoolVar(&o.spatialOrder, "spatial-order", false, "number the vertices so that neighbours have close ids")
	return command
}

type convertRecord struct {
	N              int    `json:"n"`
	M              int    `json:"m"`
	InputFormat    string `json:"input_format"`
	Format         string `json:"format"`
	DroppedLoops   int    `json:"dropped_loops"`
	DroppedRepeats int    `json:"dropped_repeats"`
}

func (a *app) convert(ctx context.Context, o *convertOptions, args []string) error {
	if err := secondArgument(args, &o.path); err != nil {
		return err
	}
	if err := o.resolve(a); err != nil {
		return err
	}
	g, report, err := a.read(ctx, args[0], o.inputFormat)
	if err != nil {
		return err
	}
	defer g.Close()
	labelled := hasLabels(g.Labels)
	if o.verticesFormat == "hyp" && (g.Radii == nil || g.Angles == nil) {
		return failure.Invalidf("--vertices is %s, but the graph has no radii and angles for a .hyp file", o.verticesPath)
	}
	for _, step := range []struct {
		wanted bool
		derive func(context.Context) (*graph.Graph, error)
	}{{o.largestComponent, g.LargestComponent}, {o.spatialOrder, g.SpatialOrder}} {
		if step.wanted {
			derived, err := withBar(ctx, a, "renumbering", step.derive)
			if err != nil {
				return err
			}
			g.Close()
			*g = *derived
		}
	}
	if err := o.write(ctx, a, g); err != nil {
		return err
	}
	if labelled && !o.format.KeepsLabels(g.Origin) && o.verticesPath == "" {
		a.notef("%s numbers the vertices anew; --vertices FILE saves their labels", o.format.Name)
	}
	return a.printBeside(convertRecord{g.N, g.M(), report.Format, o.format.Name, report.Loops, report.Repeats}, o.path, o.verticesPath)
}
