"""What samples say about the means, whichever algorithm took them. The proofs are in docs/proofs/certificate.md."""
