// Package fmm solves the eikonal problems of package grid by the Fast Marching Method (Sethian 1996), in O(n log n).
// It is the plain reference that the quicker package fim is held against.
package fmm
