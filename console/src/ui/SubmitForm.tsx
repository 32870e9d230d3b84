import type { ComponentProps } from "react";

type Props = Omit<ComponentProps<"form">, "onSubmit"> & { onSubmit: (form: FormData) => unknown };

/** Unlike a form with React's `action`, it keeps what was typed when the server refuses it. */
export function SubmitForm({ onSubmit, ...form }: Props) {
  return (
    <form
      className="stack"
      {...form}
      onSubmit={(event) => {
        event.preventDefault();
        // A dialog's form may lie within another in React's tree.
        event.stopPropagation();
        onSubmit(new FormData(event.currentTarget));
      }}
    />
  );
}
