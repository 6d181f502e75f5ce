import {
  DeleteObjectsCommand,
  GetObjectCommand,
  NoSuchKey,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import type { Storage } from './storage.js';

const CONNECT_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 30_000;

/** A bucket of S3, or of any server like it. Keys, region and endpoint come from AWS's own variables. */
export class S3Storage implements Storage {
  private readonly client: S3Client;

  /** `prefix` is empty, or ends with a slash. */
  constructor(
    private readonly bucket: string,
    private readonly prefix: string,
  ) {
    const { env } = process;
    // Its notice about Node 20 would break the log's rule of one JSON object a line.
    env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const isOwnServer = Boolean(env.AWS_ENDPOINT_URL_S3 ?? env.AWS_ENDPOINT_URL);
    this.client = new S3Client({
      ...(isOwnServer && { forcePathStyle: true, region: env.AWS_REGION ?? 'us-east-1' }),
      requestHandler: {
        connectionTimeout: CONNECT_MILLISECONDS,
        socketTimeout: SILENCE_MILLISECONDS,
      },
      // A block has a checksum of its own, and not every server knows the newer ones of S3.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
  }

  /** A bucket has an owner, a region and a bill, so it is the user's to make. */
  create(): Promise<void> {
    return Promise.resolve();
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    await this.client.send(new PutObjectCommand({ ...this.objectAt(key), Body: bytes }));
  }

  async get(key: string): Promise<Buffer | undefined> {
    try {
      const { Body } = await this.client.send(new GetObjectCommand(this.objectAt(key)));
      const bytes = await Body?.transformToByteArray();
      return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  }

  async folders(folder: string): Promise<string[]> {
    const names: string[] = [];
    for await (const { CommonPrefixes = [] } of this.list(folder, '/')) {
      for (const { Prefix = '' } of CommonPrefixes) names.push(...Prefix.split('/').slice(-2, -1));
    }
    return names;
  }

  async removeFolder(folder: string): Promise<void> {
    for await (const { Contents = [] } of this.list(folder)) {
      if (Contents.length === 0) continue;
      const Delete = { Objects: Contents.map(({ Key }) => ({ Key })), Quiet: true };
      const command = new DeleteObjectsCommand({ Bucket: this.bucket, Delete });
      const refused = (await this.client.send(command)).Errors?.at(0);
      if (refused) throw new Error(`${refused.Key} was not removed: ${refused.Message}`);
    }
  }

  /** In pages of up to 1,000, which is also the most that one request removes. */
  private list(folder: string, Delimiter?: string): ReturnType<typeof paginateListObjectsV2> {
    const request = { Bucket: this.bucket, Prefix: `${this.prefix}${folder}/`, Delimiter };
    return paginateListObjectsV2({ client: this.client }, request);
  }

  private objectAt(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + key };
  }
}
