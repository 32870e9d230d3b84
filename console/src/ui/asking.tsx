import type { ReactNode } from "react";
import { ActionDialog, type ActionDialogProps } from "./ActionDialog";
import type { MenuItem } from "./Menu";

interface Question extends Pick<ActionDialogProps, "action" | "isDanger" | "onSubmit"> {
  subject: string;
  effect: string;
  fields?: ReactNode;
}

/** A menu's item that says what it will do, and asks. */
export const asking = ({ subject, effect, fields, ...dialog }: Question): MenuItem => ({
  label: dialog.action,
  isDanger: dialog.isDanger,
  dialog: (close) => (
    <ActionDialog {...dialog} title={`${dialog.action} ${subject}?`} onClose={close}>
      <p>{effect}</p>
      {fields}
    </ActionDialog>
  ),
});
