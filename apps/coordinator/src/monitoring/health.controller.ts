import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import {
  HealthCheck,
  type HealthCheckResult,
  HealthCheckService,
  HealthIndicatorService,
} from '@nestjs/terminus';
import { RedisLink } from '#cluster/service/redis-link.js';
import { Lookout } from './lookout.js';

/** Anyone may ask, so it gives a stall's cause and not its words, which may name a path. */
@Controller('health')
export class HealthController {
  constructor(
    private readonly health: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
    private readonly link: RedisLink,
    private readonly lookout: Lookout,
  ) {}

  @Get()
  @HealthCheck()
  @ApiOperation({ summary: 'Whether Redis answers, and results can be stored', security: [] })
  async check(): Promise<HealthCheckResult> {
    const answers = this.link.up && (await this.link.prompt.ping().catch(() => false));
    if (!answers) throw new ServiceUnavailableException('Redis is not available');
    const cause = (await this.lookout.stall())?.cause;
    // A cluster may be scaled down to no worker on purpose.
    if (cause && cause !== 'no-worker') {
      throw new ServiceUnavailableException(`the cluster is stalled: ${cause}`);
    }
    return this.health.check([() => this.indicators.check('redis').up()]);
  }
}
