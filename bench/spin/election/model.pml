/* Chang and Roberts' leader election on a ring, for every assignment of identities. */
chan link[N] = [N] of { bit, byte };

proctype node(byte id; chan inbox, outbox) {
	xr inbox;
	xs outbox;
	bit elected;
	byte other;
	outbox ! 0, id;
	do
	:: inbox ? elected, other ->
	   if
	   :: elected && other == id -> break
	   :: elected && other != id -> outbox ! 1, other; break
	   :: !elected && other == id -> outbox ! 1, id
	   :: !elected && other > id -> outbox ! 0, other
	   :: else
	   fi
	od;
	assert(other == N - 1)
}

init {
	byte ids[N], i, j;
	atomic {
		for (i : 0 .. N - 1) {
			select (j : 0 .. i);
			ids[i] = ids[j];
			ids[j] = i
		}
		for (i : 0 .. N - 1) {
			run node(ids[i], link[i], link[(i + 1) % N]);
			ids[i] = 0
		}
		j = 0
	}
}
