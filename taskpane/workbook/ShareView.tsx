import { Button, Divider, MessageBarTitle } from "@fluentui/react-components";
import { WeatherSnowflakeRegular, WeatherSunnyRegular } from "@fluentui/react-icons";
import { useRef, type ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import type { Watch } from "../../src/runtime/task";
import { addressOf } from "../../src/workbook/address";
import { freeze, frozenState, type Frozen } from "../../src/workbook/frozen/freeze";
import type { Held } from "../../src/workbook/frozen/held";
import { forget, thaw, type Thawed } from "../../src/workbook/frozen/thaw";
import { SVM_NOTICE } from "../../src/workbook/privacy";
import { findModelHeads } from "../../src/workbook/results/models";
import type { Entry } from "../catalogue";
import { useHost } from "../host";
import { MyMethods } from "../mine/MyMethods";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useLook } from "../use-look";
import { useWork } from "../use-work";
import { WorkStatus } from "../WorkStatus";
import { FrozenNotice, ThawedNotice } from "./FreezeNotices";
import { HeldList } from "./HeldList";
import { Places, Refused } from "./Places";
import { Section } from "./Section";

export default function ShareView({
  entries,
  visible,
}: {
  entries: Entry[];
  visible: boolean;
}): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const state = useLook(visible, () => frozenState(workbook));
  const models = useLook(visible, (watch) => findModelHeads(workbook, watch));
  const work = useWork<(Frozen & { asked: boolean }) | Thawed>();
  // Cancel does not break off a write, so the next run waits for the last to end.
  const last = useRef<Promise<unknown>>(Promise.resolve());
  const run = (task: (watch: Watch) => Promise<NonNullable<typeof work.value>>): void =>
    work.start((watch) => {
      const running = last.current.then(() => task(watch)).finally(state.again);
      last.current = running.catch(() => undefined);
      return running;
    });
  const startFreeze = (despiteObstacles: boolean): void =>
    run(async (watch) => {
      const outcome = await freeze(workbook, { despiteObstacles }, watch);
      models.again();
      return { ...outcome, asked: despiteObstacles };
    });
  const startThaw = (consents: string[] = []): void =>
    run((watch) => thaw(workbook, { consents }, watch));
  const giveUp = (held: Held): void =>
    run(async (watch) => {
      await forget(workbook, [held]);
      return thaw(workbook, {}, watch);
    });

  const { frozen = 0, stopped, refused = [] } = state.value ?? {};
  const svms = (models.value ?? []).filter(({ kind }) => kind === "SVM");
  const outcome = work.value;
  const endings = {
    freezing: [() => startFreeze(false), () => startThaw()],
    thawing: [() => startThaw(), () => startFreeze(false)],
  };
  const error = work.error ?? state.error ?? models.error;
  return (
    <>
      <Section
        title="Freeze for sharing"
        about="Without QF, a QF formula turns into #NAME?. Freeze replaces each with its values, and keeps the formula on a hidden sheet. Thaw brings it back."
      >
        <div className={layout.buttons}>
          <Button
            appearance="primary"
            icon={<WeatherSnowflakeRegular />}
            disabledFocusable={work.busy}
            onClick={() => startFreeze(false)}
          >
            Freeze
          </Button>
          <Button
            icon={<WeatherSunnyRegular />}
            disabledFocusable={work.busy || state.value?.frozen === 0}
            onClick={() => startThaw()}
          >
            Thaw
          </Button>
        </div>
        <WorkStatus work={{ ...work, error }} />
        {stopped && !work.busy && !state.busy && !outcome?.held.length && (
          <Notice
            intent="warning"
            actions={["Finish", "Undo"].map((label, i) => (
              <Button key={label} size="small" onClick={endings[stopped][i]}>
                {label}
              </Button>
            ))}
          >
            <MessageBarTitle>
              {stopped === "freezing" ? "Freezing" : "Thawing"} was broken off.
            </MessageBarTitle>
            No formula is lost. Undo {stopped === "freezing" ? "thaws" : "freezes"} them all.
          </Notice>
        )}
        {!outcome && !stopped && !work.busy && frozen > 0 && (
          <Notice intent="info">
            This workbook has {counted(frozen, "frozen formula")}. Frozen values do not follow their
            inputs.
          </Notice>
        )}
        {outcome &&
          ("thawed" in outcome ? (
            <ThawedNotice outcome={outcome} />
          ) : (
            <FrozenNotice
              outcome={outcome}
              onRest={outcome.asked ? undefined : () => startFreeze(true)}
            />
          ))}
        {outcome && "failed" in outcome && outcome.failed.length > 0 && (
          <Notice intent="warning">
            These gave an error, and were frozen with it:
            <Places items={outcome.failed} />
          </Notice>
        )}
        <HeldList
          held={outcome?.held ?? []}
          busy={work.busy}
          onThaw={({ consent = "" }) => startThaw([consent])}
          onForget={giveUp}
        />
        <Refused records={refused} />
        {svms.length > 0 && (
          <Notice intent="warning">
            <MessageBarTitle>Mind what you send.</MessageBarTitle>
            {SVM_NOTICE}
            <Places
              items={svms.map(({ cell }) => ({
                address: addressOf(cell),
                area: cell,
                reason: "an SVM model",
              }))}
            />
          </Notice>
        )}
      </Section>
      <Divider />
      <MyMethods {...{ entries, visible }} />
    </>
  );
}
