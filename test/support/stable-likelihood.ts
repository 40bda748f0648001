import { named, run } from "./run";

/** On four samples, the fit's log likelihood is the sum of log densities, and beats the true law's. */
export async function expectHighestLikelihood(n: number, alpha: number, beta: number) {
  for (let seed = 1; seed <= 4; seed++) {
    const sample = await run("STABLE_RAND", n, alpha, beta, `form=S0; seed=${seed}`);
    const fit = await named("STABLEFIT", sample, "form=S0; output=summary");
    const total = async (...law) =>
      (await run("STABLE_PDF", sample, ...law, "form=S0; log=true")).reduce(
        (sum, [x]) => sum + x,
        0,
      );
    expect(fit.log_likelihood).toBeWithin(
      await total(fit.alpha, fit.beta, fit.sigma, fit.mu),
      1e-6,
    );
    expect(fit.log_likelihood).toBeGreaterThan(await total(alpha, beta, 1, 0));
  }
}
