// Preloaded into a service. On SIGUSR2 it prints how many requests its main thread holds after a full collection.
const { IncomingMessage } = require("node:http");
const { queryObjects } = require("node:v8");

process.on("SIGUSR2", () => console.log(queryObjects(IncomingMessage)));
