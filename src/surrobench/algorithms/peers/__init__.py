"""Other projects' optimizers, with their default settings. docs/methods/peers.md says what each is told."""
