import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import {
  HealthCheck,
  type HealthCheckResult,
  HealthCheckService,
  type HealthIndicatorResult,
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
  check(): Promise<HealthCheckResult> {
    return this.health.check([() => this.checkRedis(), () => this.checkWork()]);
  }

  private async checkRedis(): Promise<HealthIndicatorResult> {
    const indicator = this.indicators.check('redis');
    const answers = this.link.up && (await this.link.prompt.ping().catch(() => false));
    return answers ? indicator.up() : indicator.down();
  }

  private async checkWork(): Promise<HealthIndicatorResult> {
    const indicator = this.indicators.check('work');
    const { cause } = (await this.lookout.stall().catch(() => undefined)) ?? {};
    // A cluster may be scaled down to no worker on purpose.
    return cause === undefined || cause === 'no-worker'
      ? indicator.up()
      : indicator.down({ cause });
  }
}
