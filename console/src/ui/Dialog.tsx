import type { ReactNode } from "react";
import { Modal } from "./Modal";
import { Refusal } from "./Refusal";
import { SubmitForm } from "./SubmitForm";

interface Props {
  title: string;
  action: string;
  disabled: boolean;
  error: unknown;
  /** The action takes something away. */
  isDanger?: boolean;
  onSubmit: (form: FormData) => Promise<void>;
  onClose: () => void;
  children: ReactNode;
}

/** A form in a modal. */
export function Dialog({ title, action, disabled, error, isDanger, onSubmit, onClose, children }: Props) {
  return (
    <Modal title={title} onClose={onClose}>
      <SubmitForm onSubmit={onSubmit}>
        {children}
        <Refusal error={error} />
        <div className="row end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className={isDanger ? "primary danger" : "primary"} disabled={disabled}>
            {action}
          </button>
        </div>
      </SubmitForm>
    </Modal>
  );
}
