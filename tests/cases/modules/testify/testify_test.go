package testify

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/mock"
	"github.com/stretchr/testify/require"
)

// want: test-failure
func TestEqualTooEarly(t *testing.T) {
	var n atomic.Int32
	go n.Add(1)
	assert.Equal(t, int32(1), n.Load(), "after %d goroutine", 1) // at: TestEqualTooEarly test-failure
}

// want: verified
func TestAnyOrder(t *testing.T) {
	c := make(chan int)
	go func() { c <- 1 }()
	go func() { c <- 2 }()
	require.ElementsMatch(t, []int{1, 2}, []int{<-c, <-c})
}

// want: test-failure
func TestRequireEndsTheTest(t *testing.T) {
	require.ElementsMatch(t, []int{1}, []int{2}) // at: TestRequireEndsTheTest test-failure
	panic("not reached")
}

type store struct{ mock.Mock }

func (s *store) Get(key string) int { return s.MethodCalled("Get", key).Int(0) }

// want: verified
func TestMock(t *testing.T) {
	s, c := new(store), make(chan int)
	s.On("Get", "a").Return(1)
	go func() { c <- s.Get("a") }()
	assert.Equal(t, 1, <-c)
	s.AssertExpectations(t)
}
