"""One exercise set for each chapter; each module or package here defines ``SET``."""
