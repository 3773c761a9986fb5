// Package munich is Quarg and Mack's chain ladder on paid and incurred together.
package munich

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method
