/** A form's text field, or undefined when it was left empty. */
export function textOf(form: FormData, name: string) {
  const value = form.get(name);
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** A datetime-local field, read in the browser's time zone. The API wants an offset. */
export function instantOf(form: FormData, name: string) {
  const local = textOf(form, name);
  return local && new Date(local).toISOString();
}

/** An instant as a datetime-local field holds it. */
export function localOf(at: string) {
  const date = new Date(at);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** For an update: undefined if the field was left alone, since it drops seconds, and null if it was cleared. */
export function changedInstantOf(form: FormData, name: string, before: string | null | undefined) {
  if (textOf(form, name) === (before ? localOf(before) : undefined)) return undefined;
  return instantOf(form, name) ?? null;
}
