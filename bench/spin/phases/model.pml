byte phases[N], arrived;
bool sense;

active [N] proctype work() {
	byte phase = 1;
	bool old;
	do
	:: phases[_pid] = phase;
		assert(phases[(_pid + 1) % N] != (phase + 2) % 4);
		d_step {
			old = sense;
			arrived++;
			if :: arrived == N -> arrived = 0; sense = !sense :: else fi
		};
		d_step { sense != old; old = false; phase = (phase + 1) % 4 }
	od
}
