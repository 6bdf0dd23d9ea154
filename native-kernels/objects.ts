// Kernels of the detection and instance heads.
