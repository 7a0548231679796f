"""Arguments that no assignment disconnects fewer cables. docs/method.md proves each."""
