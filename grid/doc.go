// Package grid computes travel times on a square lattice, by solving the eikonal equation |∇T| = slowness.
//
// There are two kinds of problem. A [Raster] is a plain array of slowness values. A [Walk] is the way to some exits or areas
// of a building from package navmesh, over all its floors and stairs. Both take a [Solver], from package fim or fmm.
//
// Lengths are metres. The scheme is of first order, so a time is too long by up to about 2 % where the way
// runs obliquely to the lattice, and by more within a few cells of a small target.
package grid
