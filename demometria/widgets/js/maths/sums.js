// Small array helpers for the arithmetic beside this file.

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Numbers from `start` up to and including `end`. */
export function range(start, end, step = 1) {
  const length = Math.max(0, Math.floor((end - start) / step + 1e-9) + 1);
  return Array.from({ length }, (_, index) => start + index * step);
}
