package main

import (
	"bytes"
	"container/heap"
	"container/list"
	"fmt"
	"iter"
	"log"
	"log/slog"
	"math/big"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"sort"
	"time"
	"unique"
)

type numbers struct{ sort.IntSlice }

func (n *numbers) Push(x any) { n.IntSlice = append(n.IntSlice, x.(int)) }
func (n *numbers) Pop() (last any) {
	last, n.IntSlice = n.IntSlice[n.Len()-1], n.IntSlice[:n.Len()-1]
	return last
}

func logs() {
	log.SetFlags(log.Lshortfile)
	log.Printf("to %s", "stderr")
	var kept bytes.Buffer
	log.New(&kept, "p: ", log.Lmsgprefix).Println("kept", 1)
	fmt.Print(kept.String())
	log.SetFlags(0)
	slog.Info("plain", "n", 1)
	timeless := &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return a
	}}
	slog.New(slog.NewTextHandler(os.Stdout, timeless)).With("a", []int{1}).WithGroup("g").Warn("text", slog.String("s", "x y"))
}

func settings() {
	percent := debug.SetGCPercent(-5)
	fmt.Println(debug.SetGCPercent(percent))
	runtime.SetMutexProfileFraction(5)
	fmt.Println(runtime.SetMutexProfileFraction(-1), runtime.SetMutexProfileFraction(0))
	local := time.Local
	time.Local = time.FixedZone("", 8*3600)
	fmt.Println(time.Unix(0, 0).Hour())
	time.Local = local
}

func main() {
	logs()
	settings()

	next, stop := iter.Pull(slices.Values([]int{3, 1, 2, 9}))
	queue, order := &numbers{}, list.New()
	for range 3 {
		n, _ := next()
		heap.Push(queue, n)
	}
	stop()
	fmt.Println(next())
	for queue.Len() > 0 {
		order.PushFront(heap.Pop(queue))
	}
	fmt.Println(order.Front().Value, order.Back().Value)

	fmt.Println(regexp.MustCompile(`(\w+)@(\pL+)`).ReplaceAllString("to ann@home", "$2:$1"))

	large := new(big.Int).MulRange(1, 60)
	large.Rsh(large.Lsh(large, 70), 3)
	fmt.Println(large.Div(large, new(big.Int).MulRange(31, 61)).String())

	fmt.Println(unique.Make("a") == unique.Make("ab"[:1]), unique.Make(1) == unique.Make(2), unique.Make(3).Value())

	var word string
	var ratio float32
	var count uint8
	fmt.Println(fmt.Sscanf("a=0.5 7", "%1s=%f %d", &word, &ratio, &count))
	fmt.Println(fmt.Sscan("b", &word, &count))
	fmt.Println(word, ratio, count)
}
