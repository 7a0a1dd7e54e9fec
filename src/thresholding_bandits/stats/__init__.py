"""The statistics that both the algorithms and the certificate rest on. Most of it can be compiled into kernels."""
