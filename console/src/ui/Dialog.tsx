import { useEffect, useId, useRef, type ReactNode } from "react";
import { Refusal } from "./Refusal";

interface Props {
  title: string;
  action: string;
  disabled: boolean;
  error: unknown;
  onSubmit: (form: FormData) => Promise<void>;
  onClose: () => void;
  children: ReactNode;
}

/** A form in a native modal, which traps the focus and closes on Escape. */
export function Dialog({ title, action, disabled, error, onSubmit, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void onSubmit(new FormData(event.currentTarget));
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <Refusal error={error} />
        <div className="row end">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button className="primary" disabled={disabled}>
            {action}
          </button>
        </div>
      </form>
    </dialog>
  );
}
