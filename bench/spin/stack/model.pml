/* Treiber's lock-free stack. Process p owns node p + 1, and 0 is nil. Dead values are reset. */
#define MINE (_pid + 1)

byte top, next[N + 1], finished;

active [N] proctype user() {
	byte seen;
push:	seen = top;
	atomic {
		if
		:: top == seen -> next[MINE] = seen; top = MINE; seen = 0
		:: else -> seen = 0; goto push
		fi
	}
pop:	atomic { seen = top; assert(seen != 0) }
	atomic {
		if
		:: top == seen -> top = next[seen]; next[seen] = 0; seen = 0; finished++; assert(finished < N || top == 0)
		:: else -> seen = 0; goto pop
		fi
	}
}
