package safefile

import (
	"errors"
	"syscall"
)

const (
	sharingViolation syscall.Errno = 32
	lockViolation    syscall.Errno = 33
)

// IsBusy reports whether an error means that another program holds the file.
func IsBusy(err error) bool {
	return errors.Is(err, sharingViolation) || errors.Is(err, lockViolation)
}
