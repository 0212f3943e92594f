// Node's types leave WebAssembly to the DOM library, which the project does not load.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: unknown };
};

export function moduleOf(base64: string): object {
  return new WebAssembly.Module(Buffer.from(base64, 'base64'));
}

export function instanceOf<Exports>(module: object, imports?: object): Exports {
  return new WebAssembly.Instance(module, imports).exports as Exports;
}
