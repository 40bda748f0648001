/** A call takes only so many arguments. */
const RUN = 4096;

export function base64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += RUN)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + RUN));
  return btoa(text);
}
