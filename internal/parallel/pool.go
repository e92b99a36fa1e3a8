// Package parallel spreads loops over a fixed set of goroutines without allocating.
package parallel

import (
	"runtime"
	"sync/atomic"
)

// spinsBeforeSleep keeps a worker awake between the phases of a step, which follow each other
// faster than the operating system can wake a thread.
const spinsBeforeSleep = 2000

// Task handles the items from start up to end. No two calls at once have the same worker number.
type Task func(worker, start, end int)

// Pool runs one loop at a time. The calling goroutine is worker 0.
type Pool struct {
	helpers []chan struct{}
	task    Task
	count   int
	chunk   int
	next    atomic.Int64
	busy    atomic.Int64
}

// NewPool starts a pool of the given size; below 1 means one worker per processor. Close it after use.
func NewPool(workers int) *Pool {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	p := &Pool{}
	for worker := 1; worker < workers; worker++ {
		wake := make(chan struct{}, 1)
		p.helpers = append(p.helpers, wake)
		go p.help(worker, wake)
	}
	return p
}

// Workers returns the number of workers, the caller included.
func (p *Pool) Workers() int { return len(p.helpers) + 1 }

// For runs task over count items, chunk at a time, and returns when all are done.
func (p *Pool) For(count, chunk int, task Task) {
	helpers := min(len(p.helpers), (count-1)/chunk)
	if helpers <= 0 {
		task(0, 0, count)
		return
	}
	p.task, p.count, p.chunk = task, count, chunk
	p.next.Store(0)
	p.busy.Store(int64(helpers))
	for _, wake := range p.helpers[:helpers] {
		wake <- struct{}{}
	}
	p.work(0)
	for p.busy.Load() > 0 {
		runtime.Gosched()
	}
}

// Close stops the pool's goroutines. Later loops run on the caller alone.
func (p *Pool) Close() {
	for _, wake := range p.helpers {
		close(wake)
	}
	p.helpers = nil
}

func (p *Pool) help(worker int, wake <-chan struct{}) {
	for range wake {
		p.work(worker)
		p.busy.Add(-1)
		for spin := 0; spin < spinsBeforeSleep && len(wake) == 0; spin++ {
			runtime.Gosched()
		}
	}
}

func (p *Pool) work(worker int) {
	for {
		start := int(p.next.Add(int64(p.chunk))) - p.chunk
		if start >= p.count {
			return
		}
		p.task(worker, start, min(start+p.chunk, p.count))
	}
}
