//go:build pins

// The PINS interface of LTSmin 3.0. The little of it that is used is declared here, so that a build needs no headers.
#include <stdio.h>
#include "_cgo_export.h"

typedef struct model *model_t;
typedef struct lts_type *lts_type_t;
// Only LTSmin looks inside a matrix; this is more room than it needs.
typedef struct { void *room[64]; } matrix_t;
typedef struct { int *labels; int group; int por_proviso; } transition_info_t;
typedef void (*transition_callback)(void *context, transition_info_t *info, int *target, int *copied);
enum { FORMAT_CHUNK = 2, FORMAT_BOOL = 4, FORMAT_INT = 6 };

lts_type_t lts_type_create(void);
int lts_type_add_type(lts_type_t, const char *name, int *is_new);
void lts_type_set_format(lts_type_t, int type, int format);
void lts_type_set_state_length(lts_type_t, int length);
void lts_type_set_state_name(lts_type_t, int slot, const char *name);
void lts_type_set_state_typeno(lts_type_t, int slot, int type);
void lts_type_set_state_label_count(lts_type_t, int count);
void lts_type_set_state_label_name(lts_type_t, int label, const char *name);
void lts_type_set_state_label_typeno(lts_type_t, int label, int type);
void lts_type_set_edge_label_count(lts_type_t, int count);
void lts_type_set_edge_label_name(lts_type_t, int label, const char *name);
void lts_type_set_edge_label_typeno(lts_type_t, int label, int type);
void dm_create(matrix_t *, int rows, int columns);
void dm_set(matrix_t *, int row, int column);
void GBsetLTStype(model_t, lts_type_t);
void GBsetDMInfo(model_t, matrix_t *);
void GBsetStateLabelInfo(model_t, matrix_t *);
void GBsetInitialState(model_t, int *vector);
void GBsetNextStateAll(model_t, int (*)(model_t, int *, transition_callback, void *));
void GBsetStateLabelLong(model_t, int (*)(model_t, int, int *));
void GBsetExit(model_t, void (*)(model_t));
int pins_chunk_put(model_t, int type, chunk);
chunk pins_chunk_get(model_t, int type, int number);

char pins_plugin_name[] = "go2pins";

// SLOTS is vectorLength of vector.go. Groups mean nothing here, but pins2lts-mc shuffles successors by their group,
// and has room for about as many successors as there are groups.
enum { SLOTS = 32, GROUPS = 1024 };

static model_t the_model;
static int piece_type;

int go2pins_put(void *data, uint32_t size) { return pins_chunk_put(the_model, piece_type, (chunk){size, data}); }

chunk go2pins_get(int number) { return pins_chunk_get(the_model, piece_type, number); }

// Go has returned before LTSmin is called back, which may ask for further successors or end the process.
static int next_all(model_t model, int *source, transition_callback callback, void *context) {
	void *targets = NULL;
	int count = go2pinsNext(source, &targets);
	for (int i = 0; i < count; i++) {
		int step = i;
		transition_info_t info = {&step, i % GROUPS, 0};
		callback(context, &info, (int *)targets + i * SLOTS, NULL);
	}
	free(targets);
	return count;
}

static int accepts(model_t model, int label, int *source) { return go2pinsAccepts(source); }

static void finish(model_t model) { go2pinsFinish(); }

static int add_type(lts_type_t shape, const char *name, int format) {
	int type = lts_type_add_type(shape, name, NULL);
	lts_type_set_format(shape, type, format);
	return type;
}

static matrix_t *full_matrix(int rows) {
	matrix_t *matrix = calloc(1, sizeof *matrix);
	dm_create(matrix, rows, SLOTS);
	for (int i = 0; i < rows * SLOTS; i++) dm_set(matrix, i / SLOTS, i % SLOTS);
	return matrix;
}

void pins_model_init(model_t model) {
	lts_type_t shape = lts_type_create();
	int int_type = add_type(shape, "int", FORMAT_INT), bool_type = add_type(shape, "bool", FORMAT_BOOL);
	the_model = model;
	piece_type = add_type(shape, "piece", FORMAT_CHUNK);
	lts_type_set_state_length(shape, SLOTS);
	for (int slot = 0; slot < SLOTS; slot++) {
		char name[16] = "goal";
		if (slot > 0) snprintf(name, sizeof name, "slot%d", slot);
		lts_type_set_state_name(shape, slot, name);
		lts_type_set_state_typeno(shape, slot, int_type);
	}
	lts_type_set_state_label_count(shape, 1);
	lts_type_set_state_label_name(shape, 0, "buchi_accept");
	lts_type_set_state_label_typeno(shape, 0, bool_type);
	lts_type_set_edge_label_count(shape, 1);
	lts_type_set_edge_label_name(shape, 0, "step");
	lts_type_set_edge_label_typeno(shape, 0, int_type);
	GBsetLTStype(model, shape);

	static int initial[SLOTS];
	go2pinsStart(initial);
	GBsetInitialState(model, initial);
	GBsetDMInfo(model, full_matrix(GROUPS));
	GBsetStateLabelInfo(model, full_matrix(1));
	GBsetNextStateAll(model, next_all);
	GBsetStateLabelLong(model, accepts);
	GBsetExit(model, finish);
}
