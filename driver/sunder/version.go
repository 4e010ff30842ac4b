package main

// release is set by the linker.
var release = "development"

func version() string { return release }
