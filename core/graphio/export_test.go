package graphio

var MaxHeld = &maxHeld
