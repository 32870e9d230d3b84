import { once } from "node:events";
import { createServer } from "node:http";

/** Serves `handler` on a free loopback port. The server does not keep the test file running. */
export async function listen(handler) {
  const server = createServer(handler).on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
