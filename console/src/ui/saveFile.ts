/** Hands a file to the browser, as a download. */
export function saveFile(content: BlobPart, name: string) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
