import { useEffect, useEffectEvent } from "react";
import { addressOf } from "../src/workbook/address";
import { trimmed } from "../src/workbook/arguments";
import type { Area, Workbook } from "../src/workbook/workbook";
import { useHost } from "./host";

/** The selection without its empty end, since people select whole columns. */
export async function selectedArea(workbook: Workbook): Promise<Area> {
  return trimmed(workbook, await workbook.selection());
}

/** Offers the address of what is selected when a dialog opens, if that is more than one cell. */
export function useOpeningSelection(offer: (address: string) => void): void {
  const { workbook } = useHost();
  const found = useEffectEvent((area: Area) => {
    if (area.rows * area.columns > 1) offer(addressOf(area));
  });
  useEffect(() => {
    selectedArea(workbook).then(
      (area) => found(area),
      // Only a convenience: a field's own button reports why a selection cannot be read.
      () => undefined,
    );
  }, [workbook]);
}
