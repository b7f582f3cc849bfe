// The parts of Node.js that the worker uses. Not every packaging of Node.js has its types.
declare module 'buffer';
declare module 'crypto';
declare module 'fs';
declare module 'inspector';
declare module 'module';
declare module 'path';
declare module 'url';
declare module 'util';
declare module 'zlib';
interface ErrorConstructor { stackTraceLimit: number }
declare const require: {(name: string): any, resolve(name: string): string, main: unknown};
declare const __dirname: string;
declare const global: object;
declare const module: {exports: any};
declare const process: any;
declare const Buffer: any;
declare const URL: any;
declare function setImmediate(callback: (value?: unknown) => void): void;
declare function setInterval(callback: () => void, milliseconds: number): void;
