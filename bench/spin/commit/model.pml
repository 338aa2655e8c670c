chan votes = [1] of { byte, bool };
chan acknowledgements = [1] of { byte, bool };
chan orders[N] = [1] of { bool };

active [N] proctype participant() {
	bool vote, decision;
	chan mine = orders[_pid];
	xr mine;
	mine ? _;
	if :: atomic { votes ! _pid, true; vote = true } :: votes ! _pid, false fi;
	atomic { mine ? decision; assert(vote || !decision); vote = false };
	atomic { acknowledgements ! _pid, decision; decision = false }
}

active proctype coordinator() {
	bool yes, decision = true;
	byte i;
	xr votes; xr acknowledgements;
	do
	:: atomic { i < N -> orders[i] ! true; i++ }
	:: else -> i = 0; break
	od;
	do
	:: i < N -> atomic { votes ? _, yes; decision = decision && yes; yes = false; i++ }
	:: else -> i = 0; break
	od;
	do
	:: atomic { i < N -> orders[i] ! decision; i++ }
	:: else -> i = 0; break
	od;
	do
	:: i < N -> atomic { acknowledgements ? _, yes; assert(yes == decision); yes = false; i++ }
	:: else -> break
	od
}
