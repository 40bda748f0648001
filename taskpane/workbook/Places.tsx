import { Caption1, Link } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import { addressOf } from "../../src/workbook/address";
import type { Obstacle } from "../../src/workbook/frozen/plan";
import type { RefusedRecord } from "../../src/workbook/records/stored";
import type { Area } from "../../src/workbook/workbook";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useWork } from "../use-work";
import { Some } from "./Some";

/** An address that leads to its cells, if they are there. */
export function Place({ address, area }: { address: string; area?: Area }): ReactNode {
  const { workbook } = useHost();
  const { start, error } = useWork<void>();
  if (!area) return address;
  return (
    <>
      <Link
        as="span"
        inline
        style={{ fontSize: "inherit" }}
        onClick={() => start(() => workbook.show(area))}
      >
        {address}
      </Link>
      {error && ` (${error})`}
    </>
  );
}

/** Cells, each with what is the matter there. */
export function Places({ items }: { items: Obstacle[] }): ReactNode {
  return (
    <Some items={items}>
      {(item, i) => (
        <Caption1 key={i} block style={{ marginTop: 6 }}>
          <Place {...item} />: {item.reason}
        </Caption1>
      )}
    </Some>
  );
}

export function Refused({ records }: { records: RefusedRecord[] }): ReactNode {
  return (
    records.length > 0 && (
      <Notice intent="warning">
        {counted(records.length, "record")} on a hidden sheet cannot be read, and QF makes no use of{" "}
        {records.length === 1 ? "it" : "them"}.
        <Places items={records.map(({ cell, reason }) => ({ address: addressOf(cell), reason }))} />
      </Notice>
    )
  );
}
