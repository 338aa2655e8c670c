// Package cache holds strings by key, and counts how often it could answer.
package cache

import (
	"sync"
	"sync/atomic"
)

type Cache struct {
	mu     sync.RWMutex
	values map[string]string
	hits   atomic.Int64 // readers share the lock, so it does not guard what they write
}

func New() *Cache {
	return &Cache{values: map[string]string{}}
}

func (c *Cache) Put(key, value string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.values[key] = value
}

func (c *Cache) Get(key string) (string, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	value, ok := c.values[key]
	if ok {
		c.hits.Add(1)
	}
	return value, ok
}
