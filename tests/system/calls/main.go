// Calls makes seeded random calls on files and sockets, and prints each with its result. Linux and the model must agree.
//
//	calls FIRST-SEED LAST-SEED
package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
)

var random *rand.Rand

func pick[T any](choices ...T) T { return choices[random.IntN(len(choices))] }

func payload() []byte {
	data := make([]byte, pick(0, 1, 3, 10, 100, 5000))
	first := random.IntN(26)
	for i := range data {
		data[i] = byte('a' + (first+i)%26)
	}
	return data
}

func digest(data []byte) string {
	sum := 0
	for _, b := range data {
		sum = (31*sum + int(b)) % 1000003
	}
	return fmt.Sprint(len(data), "#", sum)
}

var port = regexp.MustCompile(`:\d{4,5}`)

func say(parts ...any) { fmt.Print(port.ReplaceAllString(fmt.Sprintln(parts...), ":PORT")) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	top := must(os.MkdirTemp("", "calls"))
	defer os.RemoveAll(top)
	for seed := must(strconv.Atoi(os.Args[1])); seed <= must(strconv.Atoi(os.Args[2])); seed++ {
		for i, play := range []func(){playFiles, playStreams, playDatagrams} {
			random = rand.New(rand.NewPCG(uint64(seed), uint64(i)))
			must(0, os.Chdir(must(os.MkdirTemp(top, ""))))
			say("seed", seed, "part", i)
			play()
		}
	}
}
