// As refs, these act when their element first appears.

export function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

export function bringToTop(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "start" });
}
