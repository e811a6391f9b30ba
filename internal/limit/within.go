package limit

// Within returns an error if an automaton under construction has more than
// most states, or if memory has run out.
func Within(what string, states, most int) error {
	if states > most {
		return States(what, most)
	}
	return Check()
}
