// Package cache holds strings by key, and counts how often it could answer.
package cache

import "sync"

type Cache struct {
	mu     sync.RWMutex
	values map[string]string
	hits   int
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
		c.hits++
	}
	return value, ok
}
