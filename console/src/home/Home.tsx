import { Invitations } from "./Invitations";
import { Projects } from "./Projects";

export function Home() {
  return (
    <>
      <title>My projects · Tenure</title>
      <h1>My projects</h1>
      <Invitations />
      <Projects />
    </>
  );
}
