"""What holds and is not proved in Coq: identities, and claims that are only tested."""
