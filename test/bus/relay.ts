import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Stands between a bus and its server. Frozen, it looks to the server like a process that has been stopped. */
export async function startRelay(rig: { undo: (() => Promise<unknown>)[] }, server: { port: number }) {
  const sockets = new Set<Socket>();
  let frozen = false;
  const carry = (from: Socket, to: Socket) => {
    sockets.add(from);
    from.on('data', (data) => to.write(data));
    from.on('error', () => {});
    from.on('close', () => to.destroy());
    if (frozen) from.pause();
  };
  const relay = createServer((near) => {
    const far = connect(server.port, '127.0.0.1');
    carry(near, far);
    carry(far, near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  rig.undo.push(async () => {
    relay.close();
    sockets.forEach((socket) => socket.destroy());
  });
  const setFrozen = (value: boolean) => {
    frozen = value;
    sockets.forEach((socket) => (frozen ? socket.pause() : socket.resume()));
  };
  return {
    url: `nats://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    freeze: () => setFrozen(true),
    thaw: () => setFrozen(false),
  };
}
