import { useId, type ReactNode } from "react";

interface Props {
  title: string;
  hint?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

/** A card with a heading, and buttons beside it. */
export function Section({ title, hint, actions, children }: Props) {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row">
        <div className="lead">
          <h2 id={id}>{title}</h2>
          {hint && <p className="muted">{hint}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}
