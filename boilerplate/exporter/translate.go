package main

import (
	"cmp"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// translation turns the SSA of one function into IR, instruction by instruction.
type translation struct {
	builder
	pkg       *pkg
	source    *ssa.Function
	registers map[ssa.Value]int
	blocks    map[*ssa.BasicBlock]int
	labels    *labels
	// receivers have their address in their register: see receiversIn.
	receivers map[ssa.Value]bool
	// problem is why the current instruction cannot be modelled.
	problem string
}

// span is a stretch of a block's instructions.
type span struct {
	block    *ssa.BasicBlock
	from, to int
}

func (e *exporter) translate(f *ssa.Function) *function {
	followCompiler(f)
	var spans []span
	for _, b := range f.Blocks {
		spans = append(spans, span{b, 0, len(b.Instrs)})
	}
	return e.translateSpans(f, newLabels(f), spans)
}

// translateSpans makes a block of each span. One that ends before its block does returns.
func (e *exporter) translateSpans(f *ssa.Function, labels *labels, spans []span) *function {
	t := &translation{pkg: e.packageOf(f), source: f, registers: map[ssa.Value]int{}, labels: labels, blocks: map[*ssa.BasicBlock]int{}}
	for i, s := range spans {
		t.blocks[s.block] = i
	}
	t.exporter, t.receivers = e, receiversIn(f)
	t.fn = &function{
		Name:      strings.ReplaceAll(f.String(), libraryPrefix, ""),
		Origin:    originOf(t.pkg),
		Role:      e.roleOf(f, t.pkg),
		Wrapper:   isWrapper(f),
		Symbol:    e.symbolOf(f, t.pkg),
		Params:    len(f.Params),
		Captures:  len(f.FreeVars),
		Results:   e.id(f.Signature.Results()),
		Registers: []int{},
	}
	if t.pkg != nil {
		t.fn.Package = reflectedPath(t.pkg.types)
		if t.fn.Origin == "user" {
			t.fn.Name = f.RelString(t.pkg.types)
		}
	}
	if t.fn.Wrapper {
		t.fn.Origin = "library"
	}
	for _, p := range f.Params {
		t.registerOf(p)
	}
	for _, v := range f.FreeVars {
		t.registerOf(v)
	}
	if f.Recover != nil {
		t.fn.Recover = f.Recover.Index
	}
	var before, after map[ssa.Instruction]string
	if len(e.out.Atoms) > 0 && t.fn.Origin == "user" {
		before, after = joinAssignments(bordersOf(f).statementsIn(f))
	}
	mark := func(primitive string) {
		if primitive != "" {
			t.emit(t.callSched(primitive))
		}
	}
	for _, s := range spans {
		t.current = &block{Successors: []int{}}
		t.fn.Blocks = append(t.fn.Blocks, t.current)
		all := s.block.Instrs
		for i := s.from; i < s.to; i++ {
			mark(before[all[i]])
			if !isDebugRef(all[i]) && !storesWhatIsThere(all[i], all[:i]) {
				t.add(all[i], all[i+1:])
			}
			mark(after[all[i]])
		}
		if s.to < len(all) {
			t.emit(&instruction{Op: "return"})
			continue
		}
		for _, successor := range s.block.Succs {
			t.current.Successors = append(t.current.Successors, t.blocks[successor])
		}
	}
	if t.fn.Origin == "user" && !strings.HasPrefix(f.Name(), ownPrefix) && f.Syntax() != nil {
		t.fn.Names = registerNames(f, t.registers)
		maps.DeleteFunc(t.fn.Names, func(_ int, name string) bool { return strings.HasPrefix(name, ownPrefix) })
	}
	return t.fn
}

// storesWhatIsThere finds the store of `x = x`, or of `return x` to the result x. The compiler leaves it out, so it races with nothing.
func storesWhatIsThere(instr ssa.Instruction, before []ssa.Instruction) bool {
	store, ok := instr.(*ssa.Store)
	if !ok {
		return false
	}
	load, ok := store.Val.(*ssa.UnOp)
	if !isName(store.Addr) || !ok || load.Op != token.MUL || load.X != store.Addr {
		return false
	}
	for _, earlier := range slices.Backward(before) {
		switch earlier := earlier.(type) {
		case *ssa.UnOp:
			if earlier == load || earlier.Op == token.ARROW {
				return earlier == load
			}
		case *ssa.Store:
			if !isName(earlier.Addr) || earlier.Addr == store.Addr {
				return false
			}
		case ssa.CallInstruction, *ssa.Send, *ssa.Select, *ssa.RunDefers:
			return false
		}
	}
	return false
}

func isName(address ssa.Value) bool {
	switch address.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FreeVar:
		return true
	}
	return false
}

func (t *translation) add(source ssa.Instruction, following []ssa.Instruction) {
	t.problem = ""
	if s, ok := source.(*ssa.BinOp); ok {
		t.noteOrderOfAddresses(s)
	}
	instr := t.useHeaderData(source)
	if instr == nil {
		instr = t.instruction(source)
	}
	if v, ok := source.(ssa.Value); ok {
		to := t.registerOf(v)
		instr.To = &to
	}
	if !t.fn.Wrapper {
		instr.File, instr.Line = t.position(t.labels.position(source, following), t.pkg)
		instr.Column = t.gateColumn(source, following)
		if t.fn.Origin == "user" {
			t.labels.describe(source, following, instr)
			t.nameTarget(source, instr)
		}
	}
	switch {
	case t.problem == "" || instr.Op == "phi":
		t.emit(instr)
	case instr.Op == "return" || instr.Op == "panic":
		t.emit(&instruction{Op: "unsupported", Name: t.problem, File: instr.File, Line: instr.Line})
		t.emit(&instruction{Op: "return"})
	default:
		t.emit(&instruction{Op: "unsupported", Name: t.problem, To: instr.To, File: instr.File, Line: instr.Line})
	}
	if t.problem != "" && instr.Op == "phi" {
		t.unsupported(t.problem)
	}
}

// nameTarget lets a report name the user's call that has led to something unsupported.
func (t *translation) nameTarget(source ssa.Instruction, instr *instruction) {
	call, ok := source.(ssa.CallInstruction)
	if !ok || call.Common().StaticCallee() == nil {
		return
	}
	f := call.Common().StaticCallee()
	if p := t.packageOf(f); p != nil && !p.isUsers() && declaration(f) != nil && len(f.TypeArgs()) == 0 {
		instr.Callee.Target = fullName(declaration(f))
	}
}

func (t *translation) registerOf(v ssa.Value) int {
	if _, ok := t.registers[v]; !ok {
		t.registers[v] = t.register(t.typeOf(v))
	}
	return t.registers[v]
}

// typeOf gives the iterators of go/ssa, which are opaque there, a type that holds their state.
func (t *translation) typeOf(v ssa.Value) int {
	iterator, ok := v.(*ssa.Range)
	switch {
	case t.receivers[v]:
		return t.id(types.NewPointer(v.Type()))
	case !ok:
		return t.id(v.Type())
	case isString(iterator.X.Type()):
		return t.tuple(iterator.X.Type(), types.Typ[types.Int])
	}
	return t.tuple(iterator.X.Type(), types.Typ[types.UnsafePointer], types.Typ[types.Int])
}

func isString(typ types.Type) bool {
	basic, ok := typ.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

func (t *translation) operand(v ssa.Value) operand {
	switch v := v.(type) {
	case nil:
		return nil
	case *ssa.Const:
		return constantOperand{constantText(v), t.id(v.Type())}
	case *ssa.Function:
		return t.reference(v)
	case *ssa.Global:
		id, ok := t.global(v)
		if !ok {
			t.problem = "the variable " + v.String()
			return constantOperand{Type: t.id(v.Type())}
		}
		return globalOperand{id}
	}
	return t.registerOf(v)
}

func (t *translation) with(op string, values ...ssa.Value) *instruction {
	instr := &instruction{Op: op}
	for _, v := range values {
		instr.Args = append(instr.Args, t.operand(v))
	}
	return instr
}

// constantText is "" for a zero value, a string's bytes as Latin-1, and otherwise a Go literal.
func constantText(c *ssa.Const) string {
	basic, ok := c.Type().Underlying().(*types.Basic)
	if c.Value == nil || !ok {
		return ""
	}
	float := func(v constant.Value, single bool) string {
		f, _ := constant.Float64Val(v)
		if single {
			narrow, _ := constant.Float32Val(v)
			f = float64(narrow)
		}
		return strconv.FormatFloat(f+0, 'x', -1, 64)
	}
	switch info := basic.Info(); {
	case info&types.IsString != 0:
		return latin1(constant.StringVal(c.Value))
	case info&types.IsInteger != 0:
		return constant.ToInt(c.Value).ExactString()
	case info&types.IsFloat != 0:
		return float(constant.ToFloat(c.Value), basic.Kind() == types.Float32)
	case info&types.IsComplex != 0:
		v, single := constant.ToComplex(c.Value), basic.Kind() == types.Complex64
		return "complex(" + float(constant.Real(v), single) + ", " + float(constant.Imag(v), single) + ")"
	}
	return c.Value.ExactString()
}

func latin1(s string) string {
	runes := make([]rune, len(s))
	for i := range len(s) {
		runes[i] = rune(s[i])
	}
	return string(runes)
}

func (e *exporter) stringConstant(s string) operand {
	return constantOperand{latin1(s), e.id(types.Typ[types.String])}
}

func (t *translation) instruction(source ssa.Instruction) *instruction {
	var instr *instruction
	switch s := source.(type) {
	case *ssa.Alloc:
		return t.with("alloc")
	case *ssa.Phi:
		instr = t.with("phi", s.Edges...)
		for _, predecessor := range s.Block().Preds {
			instr.From = append(instr.From, t.blocks[predecessor])
		}
	case *ssa.Call:
		return t.call("call", &s.Call)
	case *ssa.Go:
		return t.call("go", &s.Call)
	case *ssa.Defer:
		instr = t.call("defer", &s.Call)
		instr.Stack = t.operand(s.DeferStack)
	case *ssa.BinOp:
		if call := t.compareReflected(s); call != nil {
			return call
		}
		instr = t.with("binary", s.X, s.Y)
		instr.Name = s.Op.String()
		if ordersAddress(s) {
			t.problem = "a comparison of an address with a constant"
		}
	case *ssa.UnOp:
		switch s.Op {
		case token.MUL:
			return t.load(s)
		case token.ARROW:
			instr = t.with("receive", s.X)
			instr.CommaOk = s.CommaOk
		default:
			instr = t.with("unary", s.X)
			instr.Name = s.Op.String()
		}
	case *ssa.Store:
		return t.with("store", s.Addr, s.Val)
	case *ssa.ChangeType:
		return t.with("copy", s.X)
	case *ssa.ChangeInterface:
		return t.with("copy", s.X)
	case *ssa.Convert:
		if readsPointerAsNumber(s) {
			t.problem = "a use of unsafe that reads a pointer as a number"
		} else if looksInsideRuntime(s) {
			t.problem = "a use of unsafe that looks inside the runtime"
		}
		return t.with("convert", s.X)
	case *ssa.SliceToArrayPointer:
		return t.with("sliceToArray", s.X)
	case *ssa.MakeInterface:
		instr = t.with("box", s.X)
		instr.Type = t.id(s.X.Type())
		t.makeLive(instr.Type)
	case *ssa.TypeAssert:
		instr = t.with("assert", s.X)
		instr.Type, instr.CommaOk = t.id(s.AssertedType), s.CommaOk
	case *ssa.MakeClosure:
		return t.with("closure", append([]ssa.Value{s.Fn}, s.Bindings...)...)
	case *ssa.MakeMap:
		return t.with("makeMap")
	case *ssa.MakeChan:
		return t.with("makeChan", s.Size)
	case *ssa.MakeSlice:
		return t.with("makeSlice", s.Len, s.Cap)
	case *ssa.Slice:
		return t.with("slice", s.X, s.Low, s.High, s.Max)
	case *ssa.FieldAddr:
		return t.field("fieldAddress", s.X, s.X.Type().Underlying().(*types.Pointer).Elem(), s.Field)
	case *ssa.Field:
		return t.fieldOfValue(s)
	case *ssa.Extract:
		instr = t.with("field", s.Tuple)
		instr.Offset = &t.all[t.typeOf(s.Tuple)].Fields[s.Index].Offset
	case *ssa.IndexAddr:
		return t.with("indexAddress", s.X, s.Index)
	case *ssa.Index:
		return t.with("index", s.X, s.Index)
	case *ssa.Lookup:
		instr = t.with("lookup", s.X, s.Index)
		instr.CommaOk = s.CommaOk
	case *ssa.MapUpdate:
		return t.with("mapSet", s.Map, s.Key, s.Value)
	case *ssa.Range:
		return t.with("range", s.X)
	case *ssa.Next:
		return t.with("next", s.Iter)
	case *ssa.Send:
		return t.with("send", s.Chan, s.X)
	case *ssa.Select:
		instr = &instruction{Op: "select", Blocking: s.Blocking}
		for _, state := range s.States {
			instr.Args = append(instr.Args, t.operand(state.Chan), t.operand(state.Send))
			line := t.fset.PositionFor(state.Pos, false).Line
			instr.Cases = append(instr.Cases, selectCase{state.Dir == types.SendOnly, t.labels.name(state.Chan), line})
		}
	case *ssa.Jump:
		return t.with("jump")
	case *ssa.If:
		return t.with("branch", s.Cond)
	case *ssa.Return:
		return t.with("return", s.Results...)
	case *ssa.RunDefers:
		return t.with("runDefers")
	case *ssa.Panic:
		return t.with("panic", s.X)
	default:
		t.problem = "the instruction " + source.String()
		return t.with("unsupported")
	}
	return instr
}

func (t *translation) field(op string, x ssa.Value, structure types.Type, index int) *instruction {
	instr := t.with(op, x)
	offset, ok := t.fieldOffset(structure, index)
	if instr.Offset = &offset; !ok {
		t.problem = t.fn.Name
	}
	return instr
}

func (t *translation) call(op string, c *ssa.CallCommon) *instruction {
	if c.IsInvoke() {
		instr := t.with(op, append([]ssa.Value{c.Value}, c.Args...)...)
		id := t.selector(c.Method)
		instr.Selector = &id
		t.callSelector(id)
		return instr
	}
	switch callee := c.Value.(type) {
	case *ssa.Builtin:
		return t.callBuiltin(op, callee, c.Args)
	case *ssa.Function:
		stand := t.replacement(callee)
		if object := declaration(callee); object != nil && t.pkg != nil && t.pkg.Standard {
			stand = cmp.Or(t.replaced.functions[fullName(object)+" standard"], stand)
		}
		if stand != nil && t.ignoresArguments(callee, stand) && t.packageOf(stand).isModel && t.fits(callee, stand) {
			return t.with(op, stand)
		}
		if stand != nil && stand == t.source && len(callee.TypeArgs()) == 0 {
			return t.callOriginal(op, cmp.Or(t.replaced.hidden[stand], callee), c.Args)
		}
		if stand != nil && t.packageOf(stand).isModel && len(callee.TypeArgs()) == 0 && t.fits(callee, stand) {
			callee = stand
		}
		if instr := t.primitive(callee); instr != nil && op == "call" {
			instr.Args = t.with(op, c.Args...).Args
			return instr
		}
		return t.with(op, append([]ssa.Value{callee}, c.Args...)...)
	}
	return t.with(op, append([]ssa.Value{c.Value}, c.Args...)...)
}

// callOriginal lets a stub call the function that it replaces.
func (t *translation) callOriginal(op string, callee *ssa.Function, args []ssa.Value) *instruction {
	if p := t.packageOf(callee); p != nil && !p.isOutside() {
		p.ssa.Build()
	}
	instr := t.with(op, args...)
	if len(callee.Blocks) == 0 {
		t.problem = fullName(declaration(callee))
		return instr
	}
	id, e := t.reserve(), t.exporter
	e.work = append(e.work, func() { e.out.Functions[id] = e.translate(callee) })
	instr.Args = slices.Insert(instr.Args, 0, operand(functionOperand{id}))
	return instr
}

func (t *translation) callBuiltin(op string, callee *ssa.Builtin, args []ssa.Value) *instruction {
	instr := t.with(op, args...)
	if callee.Name() == "Offsetof" {
		if offset, ok := t.offsetOf(args[0]); ok {
			return &instruction{Op: "copy", Args: []operand{constantOperand{strconv.FormatInt(offset, 10), t.id(types.Typ[types.Uintptr])}}}
		}
	}
	if op == "call" {
		instr.Op, instr.Name = "builtin", callee.Name()
		return instr
	}
	if op == "defer" && callee.Name() == "recover" {
		claimed := t.define(t.id(types.Typ[types.Bool]), &instruction{Op: "builtin", Name: "mayRecover"})
		instr.Args = []operand{t.reference(t.support("DeferredRecover")), claimed}
		return instr
	}
	var params []types.Type
	for _, argument := range args {
		params = append(params, argument.Type())
	}
	b := t.synthesize(callee.Name(), params, callee.Type().(*types.Signature).Results())
	id := t.reserve()
	switch callee.Name() {
	case "panic":
		b.emit(&instruction{Op: "panic", Args: []operand{0}})
	case "recover": // in a new goroutine it does nothing
		b.emit(&instruction{Op: "return"})
	default:
		b.forward(&instruction{Op: "builtin", Name: callee.Name()})
	}
	t.out.Functions[id] = b.fn
	instr.Args = slices.Insert(instr.Args, 0, operand(functionOperand{id}))
	return instr
}
