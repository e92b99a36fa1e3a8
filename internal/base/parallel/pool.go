// Package parallel spreads loops over a fixed set of goroutines without allocating.
package parallel

import (
	"runtime"
	"sync/atomic"
)

// Workers stay awake between the phases of a step, which follow each other faster than the operating system
// can wake a thread. They look for work so often between two yields, and yield so often before they sleep.
const looksPerYield, yieldsBeforeSleep = 200, 4000

// Task handles the items from start up to end. No two calls at once have the same worker number.
type Task func(worker, start, end int)

// Pool runs one loop at a time. The calling goroutine is worker 0. A nil Pool has no other.
type Pool struct {
	helpers []*helper
	task    Task
	chunk   int
	shares  []share // by worker that takes part
	busy    atomic.Int32
}

// share is the run of items with which one worker starts, so that it meets the same memory in every phase.
type share struct {
	next atomic.Int64
	end  int
	_    [48]byte // keeps two off one cache line
}

// A helper's states. Only the caller ends sleep, and it takes back a loop that a helper is too late for.
const (
	idle int32 = iota
	asleep
	called
	working
	closed
)

type helper struct {
	state atomic.Int32
	wake  chan struct{}
	_     [48]byte
}

// NewPool starts a pool of the given size; below 1 means one worker per processor. Close it after use.
func NewPool(workers int) *Pool {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	p := &Pool{shares: make([]share, workers)}
	for worker := 1; worker < workers; worker++ {
		h := &helper{wake: make(chan struct{}, 1)}
		p.helpers = append(p.helpers, h)
		go p.help(worker, h)
	}
	return p
}

// Workers returns the number of workers, the caller included.
func (p *Pool) Workers() int {
	if p == nil {
		return 1
	}
	return len(p.helpers) + 1
}

// For runs task over count items, chunk at a time, and returns when all are done.
func (p *Pool) For(count, chunk int, task Task) {
	workers := min(p.Workers(), (count+chunk-1)/chunk)
	if workers <= 1 {
		task(0, 0, count)
		return
	}
	p.task, p.chunk, p.shares = task, chunk, p.shares[:workers]
	for k := range p.shares {
		p.shares[k].next.Store(int64(k * count / workers))
		p.shares[k].end = (k + 1) * count / workers
	}
	p.busy.Store(int32(workers - 1))
	for _, h := range p.helpers[:workers-1] {
		h.tell(called)
	}
	p.work(0)
	for _, h := range p.helpers[:workers-1] {
		if h.state.CompareAndSwap(called, idle) {
			p.busy.Add(-1)
		}
	}
	for looks := 1; p.busy.Load() > 0; looks++ {
		if looks%looksPerYield == 0 {
			runtime.Gosched()
		}
	}
}

func (h *helper) tell(state int32) {
	if h.state.Swap(state) == asleep {
		h.wake <- struct{}{}
	}
}

// Close stops the pool's goroutines. Later loops run on the caller alone.
func (p *Pool) Close() {
	for _, h := range p.helpers {
		h.tell(closed)
	}
	p.helpers = nil
}

func (p *Pool) help(worker int, h *helper) {
	for looks := 1; ; looks++ {
		switch state := h.state.Load(); {
		case state == closed:
			return
		case state == called && h.state.CompareAndSwap(called, working):
			p.work(worker)
			h.state.Store(idle)
			p.busy.Add(-1)
			looks = 0
		case looks > looksPerYield*yieldsBeforeSleep && h.state.CompareAndSwap(idle, asleep):
			<-h.wake
			looks = 0
		case looks%looksPerYield == 0:
			runtime.Gosched()
		}
	}
}

// work does a worker's own share, and then what is left of the others.
func (p *Pool) work(worker int) {
	for k := range p.shares {
		s := &p.shares[(worker+k)%len(p.shares)]
		for {
			start := int(s.next.Add(int64(p.chunk))) - p.chunk
			if start >= s.end {
				break
			}
			p.task(worker, start, min(start+p.chunk, s.end))
		}
	}
}
