/** The `count` largest values in ascending order, by Hoare's selection. It reorders `values`. */
export function largest(values: Float64Array, count: number): Float64Array {
  const edge = values.length - count;
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[edge];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < edge) low = i;
    if (edge < i) high = j;
  }
  return values.subarray(edge).sort();
}
