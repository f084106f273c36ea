// Load it with --import. Before the browser is asked to print, the process says "printing", and waits for its standard input to close.
import { CdpCDPSession } from "puppeteer-core/internal/cdp/CdpSession.js";

const { send } = CdpCDPSession.prototype;
CdpCDPSession.prototype.send = async function (method, ...rest) {
  if (method === "Page.printToPDF") {
    process.stdout.write("printing\n");
    await process.stdin.toArray();
  }
  return send.call(this, method, ...rest);
};
