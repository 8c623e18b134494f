package main

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"girg/internal/kernel"
)

type (
	vector = operand.Op // a register or a place in memory
	memory = operand.Mem
)

// machine emits routines for one instruction set. This file has their frames and loops.
type machine struct {
	*build.Context
	name         string
	lanes        int // of 32 bits
	constants    map[string]memory
	declarations *strings.Builder
	registers    int // that AVX2 may still pin in this routine
	labels       int
}

func (m *machine) wide() bool { return m.lanes == 16 }

func (m *machine) vectorBytes() int { return 4 * m.lanes }

// Avo needs only the sizes of the kernel's own types.
var (
	pointerType = regexp.MustCompile(`\*[A-Z]\w+`)
	sliceType   = regexp.MustCompile(`\[\]Run|Table|Visits`)
)

// routine begins a function, declares it in Go and returns its name. AVX2 may pin that many registers.
func (m *machine) routine(name, signature string, registers int) string {
	name += strings.ToUpper(m.name)
	fmt.Fprintf(m.declarations, "\n//go:noescape\nfunc %s%s\n", name, signature)
	m.Function(name)
	m.Attributes(attr.NOSPLIT)
	m.SignatureExpr("func" + sliceType.ReplaceAllString(pointerType.ReplaceAllString(signature, "*byte"), "[]byte"))
	m.registers, m.labels = registers, 0
	return name
}

func (m *machine) finish() {
	m.VZEROUPPER()
	m.RET()
}

func address(c gotypes.Component) memory { return must(c.Resolve()).Addr }

// integer loads a parameter that is a number or a pointer.
func (m *machine) integer(name string) reg.Register { return m.Load(m.Param(name), m.GP64()) }

// base loads the pointer of a parameter that is a slice.
func (m *machine) base(name string) reg.Register { return m.Load(m.Param(name).Base(), m.GP64()) }

func (m *machine) copyOf(from operand.Op) reg.GPVirtual {
	r := m.GP64()
	m.MOVQ(from, r)
	return r
}

func (m *machine) addressOf(place memory) reg.GPVirtual {
	r := m.GP64()
	m.LEAQ(place, r)
	return r
}

// spill keeps a number on the stack.
func (m *machine) spill(r reg.Register) memory {
	slot := m.AllocLocal(8)
	m.MOVQ(r, slot)
	return slot
}

// field returns the place of a field, such as "limit.slope", of the T that a register points to.
func field[T any](pointer reg.Register, path string) memory {
	place, t := memory{Base: pointer}, reflect.TypeFor[T]()
	for name := range strings.SplitSeq(path, ".") {
		f, found := t.FieldByName(name)
		if !found {
			panic(fmt.Sprintf("%v has no field %s", t, name))
		}
		place, t = place.Offset(int(f.Offset)), f.Type
	}
	return place
}

func (m *machine) newLabel(name string) operand.LabelRef {
	m.labels++
	return operand.LabelRef(fmt.Sprintf("%s%d", name, m.labels))
}

func (m *machine) place(label operand.LabelRef) { m.Label(string(label)) }

// loop runs the body while the index is below the end, and adds the step after each turn. Several turns are
// interleaved while that many are left, because a long chain of dependent instructions leaves the CPU idle.
// The body is given its turn's distance from the index.
func (m *machine) loop(index reg.Register, end operand.Op, step, ways int, body func(ahead int)) {
	if ways*step > kernel.Slack {
		m.overrun(index, m.addressOf(memory{Base: m.copyOf(end), Disp: -(ways - 1) * step}), step, ways, body)
		ways = 1
	}
	m.overrun(index, end, step, ways, body)
}

// overrun is loop for arrays with room for all the turns that are interleaved.
func (m *machine) overrun(index reg.Register, end operand.Op, step, ways int, body func(ahead int)) {
	turn, test := m.newLabel("turn"), m.newLabel("test")
	m.JMP(test)
	m.place(turn)
	m.interleave(ways, func(way int) { body(way * step) })
	m.ADDQ(operand.U8(ways*step), index)
	m.place(test)
	m.CMPQ(index, end)
	m.JL(turn)
}

// interleave emits several independent copies of some code, an instruction of each in turn.
func (m *machine) interleave(ways int, emit func(way int)) {
	function := m.current()
	start := len(function.Nodes)
	for way := range ways {
		emit(way)
	}
	copies := slices.Clone(function.Nodes[start:])
	length := len(copies) / ways
	for i := range copies {
		function.Nodes[start+i] = copies[i%ways*length+i/ways]
	}
}

func (m *machine) current() *ir.Function {
	functions := must(m.Result()).Functions()
	return functions[len(functions)-1]
}

func (m *machine) zero() reg.GPVirtual {
	r := m.GP64()
	m.XORL(r.As32(), r.As32())
	return r
}

// mapping describes a routine that runs through slices side by side.
type mapping struct {
	name, signature string
	// slices lists their names, each with the bytes that belong to one index. The last gives the length.
	slices string
	// step is the number of indices in a turn, and ways the number of turns that are interleaved.
	step, ways int
}

// mapping generates the routine, and returns its field in the table. setup runs once and returns the loop's body.
func (m *machine) mapping(r mapping, setup func() func(at []memory)) string {
	ways := max(1, r.ways)
	symbol := m.routine(r.name, r.signature, []int{8, 4, 2, 0}[ways-1])
	var places []memory
	index, end := m.zero(), m.GP64()
	names := strings.Fields(r.slices)
	for i, slice := range names {
		name, bytes, _ := strings.Cut(slice, ":")
		places = append(places, memory{Base: m.base(name), Index: index, Scale: bytes[0] - '0'})
		if i == len(names)-1 {
			m.Load(m.Param(name).Len(), end)
		}
	}
	body := setup()
	m.loop(index, end, r.step, ways, func(ahead int) {
		at := make([]memory, len(places))
		for i, place := range places {
			at[i] = place.Offset(ahead * int(place.Scale))
		}
		body(at)
	})
	m.finish()
	return r.name + ": " + symbol
}
