"""Our algorithms whose worst cases are proven. They are here for their proofs: the recommended ones do better."""
