// Package user knows the user of the process. Which others a machine has is not modelled.
package user

import (
	"os/user"

	"go2pins/models/sched"
)

func Current() (*user.User, error) {
	sched.Assume(`the process belongs to "user", whose home is /home/user`)
	return &user.User{Uid: "1000", Gid: "1000", Username: "user", HomeDir: "/home/user"}, nil
}
