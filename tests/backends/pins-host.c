// A stand-in for pins2lts-seq: the other side of the PINS interface, with a breadth-first search and a naive search
// for accepting cycles. It writes its trace as ltsmin-printtrace would. --skip and --blind make it misbehave.
#include <assert.h>
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { uint32_t len; char *data; } chunk;
typedef struct { int *labels; int group; int por_proviso; } transition_info;
typedef void (*callback)(void *, transition_info *, int *, int *);

static int length, goal_slot = -1, groups, *initial;
static int (*next_all)(void *, int *, callback, void *), (*label)(void *, int, int *);
static void (*finish)(void *);

void *lts_type_create(void) { return &length; }
int lts_type_add_type(void *t, const char *name, int *is_new) { static int types; return types++; }
void lts_type_set_format(void *t, int type, int format) {}
void lts_type_set_state_length(void *t, int slots) { length = slots; }
void lts_type_set_state_name(void *t, int slot, const char *name) { if (!strcmp(name, "goal")) goal_slot = slot; }
void lts_type_set_state_typeno(void *t, int slot, int type) { assert(slot < length); }
void lts_type_set_state_label_count(void *t, int count) { assert(count == 1); }
void lts_type_set_state_label_name(void *t, int index, const char *name) { assert(!strcmp(name, "buchi_accept")); }
void lts_type_set_state_label_typeno(void *t, int index, int type) {}
void lts_type_set_edge_label_count(void *t, int count) { assert(count == 1); }
void lts_type_set_edge_label_name(void *t, int index, const char *name) { assert(!strcmp(name, "step")); }
void lts_type_set_edge_label_typeno(void *t, int index, int type) {}
void dm_create(int *matrix, int rows, int columns) { assert(columns == length); *matrix = rows; }
void dm_set(int *matrix, int row, int column) { assert(row < *matrix && column < length); }
void GBsetLTStype(void *m, void *t) {}
void GBsetDMInfo(void *m, int *matrix) { groups = *matrix; }
void GBsetStateLabelInfo(void *m, int *matrix) { assert(*matrix == 1); }
void GBsetInitialState(void *m, int *vector) { initial = vector; }
void GBsetNextStateAll(void *m, int (*f)(void *, int *, callback, void *)) { next_all = f; }
void GBsetStateLabelLong(void *m, int (*f)(void *, int, int *)) { label = f; }
void GBsetExit(void *m, void (*f)(void *)) { finish = f; }

enum { ROOM = 1 << 20 };
typedef struct { chunk items[ROOM / 2]; int numbers[ROOM], count; } table;
static table pieces, states;

static int intern(table *t, chunk c) {
	uint32_t at = 2166136261u;
	for (uint32_t i = 0; i < c.len; i++) at = (at ^ (uint8_t)c.data[i]) * 16777619u;
	for (at %= ROOM; t->numbers[at]; at = (at + 1) % ROOM) {
		chunk old = t->items[t->numbers[at] - 1];
		if (old.len == c.len && !memcmp(old.data, c.data, c.len)) return t->numbers[at] - 1;
	}
	assert(t->count < ROOM / 2);
	t->items[t->count] = (chunk){c.len, memcpy(malloc(c.len), c.data, c.len)};
	return (t->numbers[at] = ++t->count) - 1;
}

int pins_chunk_put(void *m, int type, chunk c) {
	assert(c.len <= 65532); // the limit of pins2lts-dist
	return intern(&pieces, c);
}

chunk pins_chunk_get(void *m, int type, int number) {
	assert(number >= 0 && number < pieces.count);
	return pieces.items[number];
}

static struct { int first, last, parent, step, mark; } nodes[ROOM / 2];
static int targets[4 * ROOM], edges;

static int *vector(int n) { return (int *)states.items[n].data; }

static void add(void *from, transition_info *info, int *target, int *copied) {
	int known = states.count, n = intern(&states, (chunk){4 * length, (char *)target});
	assert(info->group >= 0 && info->group < groups);
	if (n == known) nodes[n].parent = *(int *)from, nodes[n].step = info->labels[0];
	targets[edges++] = n;
}

static int reaches(int from, int wanted) {
	for (int e = nodes[from].first; e < nodes[from].last; e++) {
		int to = targets[e];
		if (to == wanted) return 1;
		if (nodes[to].mark != wanted + 1 && (nodes[to].mark = wanted + 1, reaches(to, wanted))) return 1;
	}
	return 0;
}

static void write_steps(FILE *out, int n) {
	if (n > 0) write_steps(out, nodes[n].parent), fprintf(out, "0,%d\n", nodes[n].step);
}

static int report(int n) {
	FILE *out = fopen("trace.gcf", "w");
	fputs("goal:int,step:int\n", out), write_steps(out, n), fputs("1,\n", out), fclose(out);
	finish(NULL);
	return 1;
}

int main(int argc, char **argv) {
	int cycles = 0, invariant = 0, skip = 0, blind = 0;
	for (int i = 1; i < argc; i++) {
		cycles |= !strcmp(argv[i], "--strategy=scc"), invariant |= !strcmp(argv[i], "--invariant=goal == 0");
		skip |= !strcmp(argv[i], "--skip"), blind |= !strcmp(argv[i], "--blind");
	}
	void *plugin = dlopen(argv[argc - 1], RTLD_NOW);
	if (!plugin) return fprintf(stderr, "error: %s\n", dlerror()), 255;
	assert(dlsym(plugin, "pins_plugin_name"));
	((void (*)(void *))dlsym(plugin, "pins_model_init"))(NULL);
	assert(goal_slot >= 0 && cycles != invariant);

	intern(&states, (chunk){4 * length, (char *)initial});
	int n = 0;
	for (; n < states.count && !(skip && n == 3); n++) {
		if (invariant && !blind && vector(n)[goal_slot]) return report(n);
		nodes[n].first = edges;
		int count = next_all(NULL, vector(n), add, &n);
		nodes[n].last = edges;
		assert(count == edges - nodes[n].first);
	}
	for (int i = 0; cycles && i < n; i++) {
		if (label(NULL, 0, vector(i)) && reaches(i, i)) return report(i);
	}
	finish(NULL);
	printf("state space 1 levels, %d states %d transitions\n", n, edges);
}
