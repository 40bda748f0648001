export interface Accuracy {
  rmse: number;
  mae: number;
  /** The mean of log h + e² / h, which large shocks do not dominate. */
  qlike: number;
}

/** Of forecasts of the variance against the squared shocks. NaN stands for no forecast. */
export function forecastAccuracy(forecasts: Float64Array, squares: Float64Array): Accuracy {
  let [count, squared, absolute, loss] = [0, 0, 0, 0];
  forecasts.forEach((forecast, t) => {
    if (Number.isNaN(forecast)) return;
    count++;
    squared += (squares[t] - forecast) ** 2;
    absolute += Math.abs(squares[t] - forecast);
    loss += Math.log(forecast) + squares[t] / forecast;
  });
  return { rmse: Math.sqrt(squared / count), mae: absolute / count, qlike: loss / count };
}
