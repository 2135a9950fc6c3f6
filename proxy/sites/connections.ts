import http, { type Agent, type ClientRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { type Login, loginOf } from '../http/logins.js';

/** With a timeout, Node's agent also heeds the one that an origin announces in Keep-Alive. */
const FOR_ALL = { keepAlive: true, timeout: 5000, maxFreeSockets: 256 };
/** The site knows the visitor on one connection, so requests take turns on it. It outlasts the visitor's own. */
const FOR_A_LOGIN = { keepAlive: true, timeout: 120_000, maxSockets: 1 };
/** As much as browsers take. */
const HEADER_BYTES = 256 * 1024;

/** The connections to an origin. All visitors share them, but for those on which somebody has logged in. */
export class Connections {
  private readonly hostname: string;
  private readonly shared: Agent;
  private readonly personal = new WeakMap<Login, Agent>();

  constructor(private readonly target: URL) {
    this.hostname = target.hostname.replace(/^\[|\]$/g, '');
    this.shared = this.newAgent(FOR_ALL);
  }

  /** Begins a request on behalf of this one. */
  open(request: IncomingMessage, { path, headers, timeout }: RequestOptions): ClientRequest {
    const { hostname, target } = this;
    const { protocol, port } = target;
    const { method } = request;
    const agent = this.agentFor(loginOf(request));
    return http.request({
      protocol,
      hostname,
      port,
      agent,
      method,
      path,
      headers,
      timeout,
      maxHeaderSize: HEADER_BYTES,
    });
  }

  close(): void {
    this.shared.destroy();
  }

  private agentFor(login: Login | undefined): Agent {
    if (login === undefined) return this.shared;
    const known = this.personal.get(login);
    if (known !== undefined) return known;
    const agent = this.newAgent(FOR_A_LOGIN);
    this.personal.set(login, agent);
    login.socket.once('close', () => agent.destroy());
    return agent;
  }

  private newAgent(options: http.AgentOptions): Agent {
    // The certificate is the origin's own, whatever Host says.
    const servername = isIP(this.hostname) ? '' : this.hostname;
    return this.target.protocol === 'https:' ? new https.Agent({ ...options, servername }) : new http.Agent(options);
  }
}
