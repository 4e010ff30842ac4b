package steps

// Scoped runs body, and then lets go of the windows of the arrays that it opened.
// A step that looks up array after array stays within its budget that way.
func (r *Run) Scoped(body func()) {
	earlier := len(r.checks)
	body()
	r.Fail(r.Err())
	clear(r.checks[earlier:])
	r.checks = r.checks[:earlier]
}
