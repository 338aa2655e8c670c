// Package pprof models the labels of a program that nobody profiles.
package pprof

import "context"

// LabelSet has keys and values in turn. A later key wins.
type LabelSet struct{ pairs []string }

type labelsKey struct{}

func Labels(pairs ...string) LabelSet {
	if len(pairs)%2 != 0 {
		panic("uneven number of arguments to pprof.Labels")
	}
	return LabelSet{append([]string(nil), pairs...)}
}

func pairsOf(ctx context.Context) []string {
	pairs, _ := ctx.Value(labelsKey{}).([]string)
	return pairs[:len(pairs):len(pairs)]
}

func WithLabels(ctx context.Context, labels LabelSet) context.Context {
	return context.WithValue(ctx, labelsKey{}, append(pairsOf(ctx), labels.pairs...))
}

func Label(ctx context.Context, key string) (string, bool) {
	pairs := pairsOf(ctx)
	for i := len(pairs) - 2; i >= 0; i -= 2 {
		if pairs[i] == key {
			return pairs[i+1], true
		}
	}
	return "", false
}

func SetGoroutineLabels(context.Context) {}

func Do(ctx context.Context, labels LabelSet, f func(context.Context)) { f(WithLabels(ctx, labels)) }
