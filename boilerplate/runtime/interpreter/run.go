package interpreter

import (
	"fmt"
	. "go2pins/machine"
	"unsafe"
)

// run is one call of a function, until it returns or is suspended.
func (in *interpreter) run(m *Machine, next int32, frame unsafe.Pointer) {
	p := places{inFrame: frame, inConstants: in.constants, inIO: m.IO}
	if m.Resuming {
		next = in.resumeAt[m.Resume(frame)]
	}
	for code := in.code; ; {
		i := (*instruction)(unsafe.Add(code, 4*int(next)))
		next += i[0] >> 8
		switch uint8(i[0]) {
		case opJump:
			next = i[1]
		case opBranch:
			if *p.word(i[1]) == uint64(i[2]) {
				next = i[3]
			}
		case opReturn:
			return
		case opSite:
			m.Site = SiteID(i[1])
		case opReach:
			m.Reach(SiteID(i[1]))
		case opCheck:
			if m.Unwinding {
				m.Suspend(SiteID(i[1]), frame)
				return
			}
		case opFuel:
			if m.Fuel--; m.Fuel < 0 {
				m.Pause()
				m.Suspend(SiteID(i[1]), frame)
				return
			}
		case opIdle:
			if m.Fuel--; m.Fuel < 0 {
				m.Idle()
			}
		case opDeepen:
			if m.Calls--; m.Calls < 0 {
				m.Deepen()
				m.Suspend(SiteID(i[1]), frame)
				return
			}
		case opSpill:
			m.Spill()
			m.Suspend(SiteID(i[1]), frame)
			return

		case opCall:
			if m.Functions[i[1]](m); m.Unwinding {
				m.Suspend(SiteID(i[2]), frame)
				return
			}
		case opCallValue:
			if m.Func(*p.ptr(i[1]), SiteID(i[2]))(m); m.Unwinding {
				m.Suspend(SiteID(i[2]), frame)
				return
			}
		case opMethod:
			*p.ptr(i[1]) = m.MethodValue(*p.iface(i[2]), int(i[3]), SiteID(i[4]))
		case opRecovery:
			*p.ptr(i[1]) = m.Recovery(SiteID(i[2]), frame)
		case opOutlined:
			in.outlined[i[1]](m, SiteID(i[2]))

		case opMove1:
			*p.word(i[1]) = *p.word(i[2])
		case opMove2:
			*p.str(i[1]) = *p.str(i[2])
		case opMove3:
			*p.slice(i[1]) = *p.slice(i[2])
		case opMove, opPut:
			put(p.at(i[1]), p.at(i[2]), i[3])
		case opGet:
			get(p.at(i[1]), p.at(i[2]), i[3])
		case opClear:
			clear(Bytes(p.at(i[1]), uint64(i[2])))

		case opAdd:
			*p.word(i[1]) = narrow(*p.word(i[2])+*p.word(i[3]), i[4])
		case opSubtract:
			*p.word(i[1]) = narrow(*p.word(i[2])-*p.word(i[3]), i[4])
		case opMultiply:
			*p.word(i[1]) = narrow(*p.word(i[2])**p.word(i[3]), i[4])
		case opDivide, opRemainder:
			if *p.word(i[3]) == 0 {
				m.DivideFault(SiteID(i[6]))
			}
			result, remainder := divide(*p.word(i[2]), *p.word(i[3]), i[4], i[5] != 0)
			if uint8(i[0]) == opRemainder {
				result = remainder
			}
			*p.word(i[1]) = result
		case opAnd:
			*p.word(i[1]) = *p.word(i[2]) & *p.word(i[3])
		case opOr:
			*p.word(i[1]) = *p.word(i[2]) | *p.word(i[3])
		case opXor:
			*p.word(i[1]) = *p.word(i[2]) ^ *p.word(i[3])
		case opAndNot:
			*p.word(i[1]) = *p.word(i[2]) &^ *p.word(i[3])
		case opLeft, opRight:
			x, count := *p.word(i[2]), *p.word(i[3])
			if int64(count) < 0 && i[6] != 0 {
				m.ShiftFault(SiteID(i[6]))
			}
			if uint8(i[0]) == opLeft {
				x <<= count
			} else if i[5] != 0 {
				x = uint64(signed(x, i[4]) >> count)
			} else {
				x >>= count
			}
			*p.word(i[1]) = narrow(x, i[4])
		case opExtend:
			*p.word(i[1]) = narrow(uint64(signed(*p.word(i[2]), i[3])), i[4])

		case opEqual:
			*p.word(i[1]) = bit(*p.word(i[2]) == *p.word(i[3]))
		case opUnequal:
			*p.word(i[1]) = bit(*p.word(i[2]) != *p.word(i[3]))
		case opLess:
			*p.word(i[1]) = bit(signed(*p.word(i[2]), i[4]) < signed(*p.word(i[3]), i[4]))
		case opAtMost:
			*p.word(i[1]) = bit(signed(*p.word(i[2]), i[4]) <= signed(*p.word(i[3]), i[4]))
		case opBelow:
			*p.word(i[1]) = bit(*p.word(i[2]) < *p.word(i[3]))
		case opNotAbove:
			*p.word(i[1]) = bit(*p.word(i[2]) <= *p.word(i[3]))
		case opSameString:
			*p.word(i[1]) = bit(m.SameString(*p.str(i[2]), *p.str(i[3])) == (i[4] != 0))

		case opView:
			p[inView] = m.At(*p.ptr(i[1]))
		case opViewClosure:
			p[inView] = m.At(m.Closure)
		case opViewArguments:
			p[inView] = m.Arguments
		case opViewPart:
			p[inView] = unsafe.Add(p.at(i[1]), *p.int(i[2])*int(i[3]))
		case opLoad:
			from := m.Read(*p.ptr(i[2]), uint64(i[3]), SiteID(i[4]))
			if from == nil {
				m.Suspend(SiteID(i[4]), frame)
				return
			}
			get(p.at(i[1]), from, i[3])
		case opStore:
			to := m.Write(*p.ptr(i[1]), uint64(i[3]), SiteID(i[4]))
			if to == nil {
				m.Suspend(SiteID(i[4]), frame)
				return
			}
			if put(to, p.at(i[2]), i[3]); m.Exposed && i[5] != 0 {
				m.Publish(*p.ptr(i[1]), uint64(i[3]))
			}
		case opOffset:
			if *p.ptr(i[2]) == 0 && i[4] != 0 {
				m.NilFault(SiteID(i[4]))
			}
			*p.word(i[1]) = *p.word(i[2]) + *p.word(i[3])
		case opCheckIndex:
			if *p.word(i[1]) >= *p.word(i[3]) {
				m.CheckIndex(p.index(i[1], i[2]), *p.int(i[3]), SiteID(i[4]))
			}
		case opElement:
			*p.word(i[1]) = *p.word(i[2]) + *p.word(i[3])**p.word(i[4])
		case opByte:
			*p.word(i[1]) = uint64(m.Byte(*p.str(i[2]), p.index(i[3], i[4]), SiteID(i[5])))

		case opOperands:
			p[inView] = m.Operands(SiteID(i[1]))
		case opSelect:
			if m.Select(SiteID(i[1])); m.Unwinding {
				m.Suspend(SiteID(i[1]), frame)
				return
			}
		case opSelected:
			p[inView] = m.Selected(SiteID(i[1]))
		case opMarkReached:
			m.MarkReached(SiteID(i[1]))
		default:
			operate(m, &p, i)
		}
	}
}

// operate does the instructions that only call the machine. Their many temporaries would swell each frame of run.
func operate(m *Machine, p *places, i *instruction) {
	switch uint8(i[0]) {
	case opPanic:
		m.Panic(*p.iface(i[1]), SiteID(i[2]))
	case opUnsupported:
		if text := string(Bytes(p.at(i[1]), uint64(i[2]))); i[3] != 0 {
			m.UnsupportedCall(text, SiteID(i[4]))
		} else {
			m.Unsupported(text, SiteID(i[4]))
		}
	case opDelegate:
		if i[3] == 0 {
			m.Func(*p.ptr(i[1]), SiteID(i[4]))
		}
		m.Delegate(*p.word(i[2]) != 0, int(i[3]))
	case opGo:
		m.Go(*p.ptr(i[1]), SiteID(i[2]))
	case opDefer:
		m.Defer(*p.ptr(i[1]), *p.word(i[2]), *p.ptr(i[3]), SiteID(i[4]))
	case opClaim:
		*p.word(i[1]) = bit(m.Claim(int(i[2])))
	case opFill:
		m.Fill(*p.ptr(i[1]), int(i[2]), int(i[3]), SiteID(i[4]))

	case opNew:
		*p.ptr(i[1]) = m.New(ClassID(i[2]), *p.word(i[3]))
	case opMakeSlice:
		*p.slice(i[1]) = m.MakeSlice(ClassID(i[2]), *p.word(i[3]), *p.int(i[4]), *p.int(i[5]), SiteID(i[6]))
	case opMakeMap:
		*p.ptr(i[1]) = m.MakeMap(ClassID(i[2]))
	case opMakeChan:
		*p.ptr(i[1]) = m.MakeChan(ClassID(i[2]), *p.int(i[3]), SiteID(i[4]))
	case opBytes:
		*p.slice(i[1]) = m.NewBytes(m.String(*p.str(i[2])), ClassID(i[3]))
	case opRunes:
		*p.slice(i[1]) = m.StringToRunes(*p.str(i[2]), ClassID(i[3]))
	case opSubstring:
		*p.str(i[1]) = m.Substring(*p.str(i[2]), p.index(i[3], i[4]), p.index(i[5], i[6]), SiteID(i[7]))
	case opReslice:
		s, low, high, site, size := *p.slice(i[2]), p.index(i[3], i[4]), p.index(i[5], i[6]), SiteID(i[7]), *p.word(i[8])
		if hasThird := i[0]>>8 > 10; hasThird {
			*p.slice(i[1]) = m.Reslice3(s, size, low, high, p.index(i[10], i[11]), i[9] != 0, site)
		} else {
			*p.slice(i[1]) = m.Reslice(s, size, low, high, i[9] != 0, site)
		}
	case opAppend:
		more := p.str(i[3]) // a slice starts as a string does
		*p.slice(i[1]) = m.Append(*p.slice(i[2]), Slice{P: more.P, N: more.N}, ClassID(i[4]), *p.word(i[5]), SiteID(i[6]))

	case opBox:
		*p.iface(i[1]) = m.Box(TypeID(i[3]), p.at(i[2]))
	case opImplements:
		*p.word(i[1]) = bit(m.Implements(*p.iface(i[2]), TypeID(i[3])))
	case opAssertionFault:
		m.AssertionFault(*p.iface(i[1]), TypeID(i[2]), TypeID(i[3]), SiteID(i[4]))
	case opMapGet:
		*p.word(i[1]) = bit(m.MapGet(*p.ptr(i[2]), TypeID(i[3]), m.IO, unsafe.Add(m.IO, i[4]), SiteID(i[5])))
	case opMapSet:
		m.MapSet(*p.ptr(i[1]), m.IO, unsafe.Add(m.IO, i[2]), SiteID(i[3]))
	case opMapNext:
		*p.word(i[1]) = bit(m.MapNext((*MapIterator)(p.at(i[4])), p.optional(i[2]), p.optional(i[3]), SiteID(i[5])))
	case opNextRune:
		ok, index, r := m.NextRune((*StringIterator)(p.at(i[4])))
		*p.word(i[1]), *p.int(i[2]), *p.word(i[3]) = bit(ok), index, uint64(r)
	default:
		panic(fmt.Sprint("the opcode ", uint8(i[0])))
	}
}
