// Package fim solves the eikonal problems of package grid by the block Fast Iterative Method (Jeong and Whitaker 2008).
// It is the quicker of the two solvers, and uses AVX2 or AVX-512 where the processor has them.
//
// It departs from the paper in two ways. Active tiles of 16 × 16 nodes are visited in rounds, in order of the lowest changed time
// on their border, so most are visited once or twice. Within a tile, nodes are updated in the two
// colours of a chessboard until nothing changes. Nodes of one colour do not depend on each other,
// so scalar code and vector code of any width give the same bits.
package fim
