// Package claims is the vocabulary that reading, reserving and reporting share:
// dates and periods, triangles, listings, a reviewer's selections, estimates and notes.
//
// Throughout, a figure that is unknown or does not exist is NaN, ages are
// months from the start of the origin, and slices by origin start with the oldest.
package claims
