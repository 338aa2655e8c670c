package interpreter

// The operands follow each name. Those in capitals are numbers, and the others are places. An index is a place and
// then whether it is unsigned. SPARE is the number of bits of a word that an integer type leaves unused.
const (
	opJump        = iota // TARGET
	opBranch             // condition WHEN TARGET
	opReturn             //
	opPanic              // value SITE
	opUnsupported        // text LENGTH ISCALL SITE
	opSite               // SITE
	opReach              // SITE
	opCheck              // SITE: suspends the function if it has yielded
	opFuel               // SITE
	opIdle               //
	opDeepen             // SITE
	opSpill              // SITE

	opCall      // FUNCTION SITE
	opCallValue // function SITE
	opDelegate  // function claimed FUNCTION SITE
	opMethod    // to interface SELECTOR SITE
	opGo        // function SITE
	opDefer     // function level recovery SITE
	opRecovery  // to SITE
	opClaim     // to FUNCTION
	opOutlined  // INDEX SITE

	opMove1 // to from
	opMove2 // to from
	opMove3 // to from
	opMove  // to from SIZE
	opGet   // to from SIZE: clears the rest of the last word
	opPut   // to from SIZE
	opClear // to SIZE

	opAdd       // to x y SPARE
	opSubtract  // to x y SPARE
	opMultiply  // to x y SPARE
	opDivide    // to x y SPARE SIGNED SITE
	opRemainder // to x y SPARE SIGNED SITE
	opAnd       // to x y
	opOr        // to x y
	opXor       // to x y
	opAndNot    // to x y
	opLeft      // to x count SPARE SIGNED SITE: the site is 0 for a count that cannot be negative
	opRight     // to x count SPARE SIGNED SITE
	opExtend    // to x SPARE SPARE: extends the sign over the first, and clears the second

	opEqual      // to x y
	opUnequal    // to x y
	opLess       // to x y SPARE
	opAtMost     // to x y SPARE
	opBelow      // to x y SPARE: unsigned
	opNotAbove   // to x y SPARE: unsigned
	opSameString // to x y WANTED

	opView          // pointer
	opViewClosure   //
	opViewArguments //
	opLoad          // to pointer SIZE SITE
	opStore         // pointer from SIZE SITE PUBLISHES
	opFill          // pointer START LENGTH SITE
	opOffset        // to pointer bytes SITE: the site is 0 for a pointer that cannot be nil
	opCheckIndex    // index length SITE
	opElement       // to pointer i size
	opViewPart      // array i SIZE

	opNew       // to CLASS size
	opMakeSlice // to CLASS size length capacity SITE
	opMakeMap   // to CLASS
	opMakeChan  // to CLASS capacity SITE
	opBytes     // to string CLASS
	opRunes     // to string CLASS
	opByte      // to string index SITE
	opSubstring // to string index index SITE
	opReslice   // to slice index index SITE size ISARRAY, and perhaps a third index
	opAppend    // to slice more CLASS size SITE

	opBox            // to value TYPE
	opImplements     // to interface TYPE
	opAssertionFault // interface TYPE TYPE SITE
	opMapGet         // found map TYPE OFFSET SITE: the key is in IO, and the value after it
	opMapSet         // map OFFSET SITE
	opMapNext        // ok key value iterator SITE: a part that is not used is -1
	opNextRune       // ok i rune iterator

	opOperands // SITE
	opSelect   // SITE
	opSelected // SITE

	opMarkReached // SITE
)
