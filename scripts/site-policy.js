const OFFICE = "https://appsforoffice.microsoft.com";

/** Puts the content security policy into a page, so that it holds on any host. */
function withPolicy(html) {
  const hosts = html.includes(`src="${OFFICE}/`) ? `'self' ${OFFICE}` : "'self'";
  const policy = [
    "default-src 'none'",
    // This allows the compiled SIMD loops, and no eval of JavaScript.
    `script-src ${hosts} 'wasm-unsafe-eval'`,
    `connect-src ${hosts}`,
    "worker-src 'self'",
    // Fluent UI, Plotly, Univer and office.js all write style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  const charset = '<meta charset="utf-8" />';
  if (!html.includes(charset))
    throw new Error(`A page lacks ${charset}, which its policy follows.`);
  const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}" />`;
  return html.replace(charset, `${charset}\n    ${meta}`);
}

module.exports = { withPolicy };
