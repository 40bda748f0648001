import { intrinsicValue, type Market, type MergedQuote } from "./chain";

/**
 * The strikes at which one could trade at the quotes for a sure gain above `slack`: a price outside
 * its bounds, a vertical spread with the wrong sign or size, or a butterfly that costs less than nothing.
 */
export function arbitrageStrikes(quotes: MergedQuote[], market: Market, slack: number): number[] {
  const strikes = new Set<number>();
  const flag = (gain: number, ...legs: MergedQuote[]): void => {
    if (gain > slack) legs.forEach((leg) => strikes.add(leg.strike));
  };
  for (const type of [1, -1]) {
    const side = quotes.filter((quote) => quote.type === type);
    side.forEach((quote, i) => {
      flag(intrinsicValue(quote, market) - quote.ask, quote);
      flag(quote.bid - market.discount * (type === 1 ? market.forward : quote.strike), quote);
      if (i === 0) return;
      const left = side[i - 1];
      const [dear, cheap] = type === 1 ? [left, quote] : [quote, left];
      flag(cheap.bid - dear.ask, left, quote);
      flag(dear.bid - cheap.ask - market.discount * (quote.strike - left.strike), left, quote);
      if (i + 1 === side.length) return;
      const right = side[i + 1];
      const share = (right.strike - quote.strike) / (right.strike - left.strike);
      flag(quote.bid - share * left.ask - (1 - share) * right.ask, left, quote, right);
    });
  }
  return [...strikes].sort((a, b) => a - b);
}
