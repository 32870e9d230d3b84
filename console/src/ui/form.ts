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
