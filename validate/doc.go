// Package validate holds Wayfield's models against laboratory experiments, the papers that define them,
// exact solutions and the standard tests of RiMEA, NIST and IMO.
//
// A case runs its scenarios once for each of its columns. A column is a route strategy, or a strategy with a
// movement model. Each quantity that a column measures is a [Finding], which passes, misses, or is only
// reported because no source sets a limit. [Cases] lists the cases and [Run] runs them.
//
// The results have the form of validation.json, which `wayfield validate` writes.
// Later releases may add cases and fields, and may tighten limits.
// docs/validation.md explains the limits, the choice of seeds and how to add a case.
package validate
