import { Body1, Body1Strong, Caption1, makeStyles, tokens } from "@fluentui/react-components";
import { Fragment, type ReactNode } from "react";
import { referenceOf } from "../src/methods/reference";
import type { Entry } from "./catalogue";
import { Fold } from "./Fold";
import { FormulaText } from "./FormulaText";
import { useLayout } from "./styles";

const useStyles = makeStyles({
  terms: {
    margin: 0,
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    "& dt": { fontFamily: tokens.fontFamilyMonospace, color: tokens.colorBrandForeground1 },
    "& dd": { margin: "0 0 8px" },
  },
});

export function Help({ entry }: { entry: Entry }): ReactNode {
  const layout = useLayout();
  const styles = useStyles();
  const { formula, paragraphs, sections, literature } = referenceOf(entry.method, entry.signature);
  const heading = (title: string): ReactNode => (
    <Body1Strong as="h2" className={layout.heading}>
      {title}
    </Body1Strong>
  );
  return (
    <article className={layout.stack}>
      <FormulaText formula={formula} />
      {paragraphs.map((text) => (
        <Body1 as="p" key={text} className={layout.heading}>
          {text}
        </Body1>
      ))}
      {sections.map(({ title, terms, seldom }) => {
        const list = (
          <dl className={styles.terms}>
            {terms.map(({ name, text }) => (
              <Fragment key={name}>
                <dt>{name}</dt>
                <dd>{text}</dd>
              </Fragment>
            ))}
          </dl>
        );
        return seldom ? (
          <Fold key={title} title={title}>
            {list}
          </Fold>
        ) : (
          <Fragment key={title}>
            {heading(title)}
            {list}
          </Fragment>
        );
      })}
      {literature.length > 0 && heading("Literature")}
      {literature.map((text) => (
        <Caption1 key={text}>{text}</Caption1>
      ))}
    </article>
  );
}
